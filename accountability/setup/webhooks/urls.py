from django.urls import path

from accountability.setup.webhooks import views

app_name = "webhooks"
urlpatterns = [
    path("webhooks/", views.index, name="index"),
    path("webhooks/<int:endpoint_id>", views.endpoint_page, name="endpoint"),
    path("webhooks/<int:endpoint_id>/<slug:action>", views.act, name="act"),
]
