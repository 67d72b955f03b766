from django.urls import path

from accountability.setup.dispatch import views

app_name = "dispatch"
urlpatterns = [
    path("dispatch/", views.index, name="index"),
    path("dispatch/waiting", views.waiting, name="waiting"),
    path("dispatch/paste", views.paste, name="paste"),
    path("dispatch/mailbox", views.mailbox, name="mailbox"),
    path("dispatch/calls/<int:call_id>", views.answer, name="answer"),
    path("dispatch/calls/<int:call_id>/dismiss", views.dismiss, name="dismiss"),
    path("dispatch/names/<int:name_id>/forget", views.forget_name, name="forget-name"),
]
