from django.urls import path

from accountability.access.views import accounts, arrivals, sign_in, tokens, trust

app_name = "access"
urlpatterns = [
    path("access/", accounts.index, name="index"),
    path("access/accounts/<int:account_id>", accounts.account_page, name="account"),
    path("access/accounts/<int:account_id>/link", accounts.new_password_link, name="password-link"),
    path("access/accounts/<int:account_id>/remove", accounts.remove, name="remove-account"),
    path("access/me", accounts.me, name="me"),
    path("access/tokens", tokens.tokens, name="tokens"),
    path("access/tokens/<int:token_id>/revoke", tokens.revoke, name="revoke"),
    path("access/network", tokens.network, name="network"),
    path("access/tablets", tokens.tablets, name="tablets"),
    path("access/tablets/address", tokens.choose_address, name="address"),
    path("access/tablets/<int:token_id>/remove", tokens.remove_tablet, name="remove-tablet"),
    path("access/sign-in", sign_in.sign_in, name="sign-in"),
    path("access/sign-out", sign_in.sign_out, name="sign-out"),
    path("access/sign-in/<str:secret>", arrivals.sign_in_by_link, name="sign-in-link"),
    path("access/setup/<str:secret>", arrivals.setup, name="setup"),
    path("access/join/<str:secret>", arrivals.join, name="join"),
    path("access/password/<str:secret>", arrivals.choose_password, name="choose-password"),
    path("trust", trust.trust, name="trust"),
    path("ca.pem", trust.ca_pem, name="ca-pem"),
    path("ca.crt", trust.ca_crt, name="ca-crt"),
]
