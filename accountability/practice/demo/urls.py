from django.urls import path

from accountability.practice.demo import views

app_name = "demo"
urlpatterns = [
    path("demo/", views.index, name="index"),
    path("demo/restart", views.restart, name="restart"),
    path("practice/", views.start_practice, name="practice"),
    path("practice/end", views.end_practice, name="end-practice"),
    path("practice/<int:incident_id>/radio", views.radio, name="radio"),
]
