from django.urls import path

from accountability.setup.kits.views import downloads, kits, nodes, walks

app_name = "kits"
urlpatterns = [
    path("kits/", kits.index, name="index"),
    path("kits/new", kits.edit, name="new"),
    path("kits/<int:kit_id>/", kits.edit, name="edit"),
    path("kits/<int:kit_id>/delete", kits.delete, name="delete"),
    path("kits/<int:kit_id>/walk", walks.choose_tag, name="new-walk"),
    path("kits/walks/<int:walk_id>/", walks.walk, name="walk"),
    path("kits/walks/<int:walk_id>/signal", walks.signal, name="walk-signal"),
    path("kits/walks/<int:walk_id>/press", walks.press, name="walk-press"),
    path("kits/walks/<int:walk_id>/walk.csv", downloads.walk_trace, name="walk-trace"),
    path("kits/walks/<int:walk_id>/walk.truth.csv", downloads.walk_truth, name="walk-truth"),
    path("kits/traces/<int:incident_id>/", downloads.traces, name="traces"),
    path("kits/traces/<int:incident_id>/<int:number>.csv", downloads.incident_trace, name="trace"),
    path("kits/traces/<int:incident_id>/<int:number>.json", downloads.incident_calibration, name="trace-calibration"),
    path("nodes/", nodes.nodes, name="nodes"),
    path("nodes/pair", nodes.pair, name="pair"),
    path("nodes/pair/<int:code_id>", nodes.pair_progress, name="pair-progress"),
    path("nodes/gateway", nodes.add_gateway, name="add-gateway"),
    path("nodes/esp32", nodes.add_board, name="add-board"),
    path("nodes/esp32/<int:token_id>", nodes.board, name="board"),
    path("nodes/<int:token_id>/revoke", nodes.revoke, name="revoke"),
    path("nodes/free", nodes.free, name="free"),
]
