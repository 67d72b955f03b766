from django.urls import path

from accountability.copies.standby import views

app_name = "standby"
urlpatterns = [
    path("standby/", views.index, name="index"),
    path("standby/pair", views.pair, name="pair"),
    path("standby/peers/<int:peer_id>/forget", views.forget, name="forget"),
    path("standby/copy", views.choose_copy, name="copy"),
    path("standby/backup", views.backup, name="backup"),
    path("standby/takeover", views.take_over, name="takeover"),
    path("standby/arrive", views.arrive, name="arrive"),
]
