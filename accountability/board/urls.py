from django.urls import path

from accountability.board import views

app_name = "board"
urlpatterns = [
    path("", views.index, name="index"),
    path("board-worker.js", views.worker, name="worker"),
    path("incidents/new", views.open_incident, name="open"),
    path("incidents/<int:incident_id>/", views.board, name="board"),
    path("incidents/<int:incident_id>/wall", views.wall, name="wall"),
    path("incidents/<int:incident_id>/check-in", views.check_in, name="check-in"),
]
