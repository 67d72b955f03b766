from django.urls import path

from accountability.setup.department import first_day, procedures

app_name = "department"
urlpatterns = [
    path("department/", first_day.index, name="index"),
    path("department/name", first_day.name, name="name"),
    path("department/checklist", first_day.hide, name="hide"),
    path("procedures/", procedures.index, name="procedures"),
    path("procedures/<str:name>/", procedures.read, name="procedure"),
    path("procedures/<str:name>/default", procedures.choose, name="choose"),
    path("procedures/<str:name>/copy", procedures.copy, name="copy"),
    path("procedures/<str:name>/remove", procedures.remove, name="remove"),
    path("procedures/<str:name>/file", procedures.edit_file, name="file"),
    path("procedures/<str:name>/orders", procedures.change_orders, name="orders"),
    path("procedures/<str:name>/edit/<str:part>", procedures.edit, name="edit"),
]
