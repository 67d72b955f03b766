from accountability.errors import TurnedAway


class UnreadablePage(TurnedAway):
    status = 422


class PageTooLarge(TurnedAway):
    status = 413
