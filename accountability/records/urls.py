from django.urls import path

from accountability.records import amending, downloads, views
from accountability.records.history import views as history
from accountability.records.neris import views as neris

app_name = "reports"
# An incident is named by its id or by its number.
urlpatterns = [
    path("records/", views.index, name="index"),
    path("records/members/", history.index, name="members"),
    path("records/members/history", history.page, name="history"),
    path("records/members/history.csv", history.sheet, name="history-sheet"),
    path("records/members/history.pdf", history.pdf, name="history-pdf"),
    path("records/attendance.csv", history.attendance, name="attendance"),
    path("records/<slug:incident_id>/finish", amending.finish, name="finish"),
    path("records/<slug:incident_id>/neris", neris.sheet, name="neris"),
    path("records/<slug:incident_id>/neris.json", neris.file, name="neris-file"),
    path("records/<slug:incident_id>/", views.after_action, name="incident"),
    path("records/<slug:incident_id>/replay", views.replay, name="replay"),
    path("records/<slug:incident_id>/par-report.pdf", downloads.par_report, name="par-report"),
    path("records/<slug:incident_id>/par-<int:number>.pdf", downloads.par_report, name="one-par"),
    path("records/<slug:incident_id>/ics-211.pdf", downloads.check_in_list, name="check-in-list"),
    path("records/<slug:incident_id>/ics-214.pdf", downloads.activity_log, name="activity-log"),
    path("records/<slug:incident_id>/<slug:name>.csv", downloads.sheet, name="sheet"),
    path("records/<slug:incident_id>/journal.jsonl", downloads.journal, name="journal"),
]
