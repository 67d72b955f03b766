"""One attempt to hand one message over."""

import asyncio
import ssl
import time
from functools import cache
from typing import NamedTuple

import httpx

from accountability.setup.webhooks.signing import signed_headers

CONNECT_S = 5.0
TIMEOUT_S = 10.0


class Outcome(NamedTuple):
    words: str
    delivered: bool = False
    reached: bool = True


def post(url: str, secret: str, message_id: str, body: str, timeout_s: float = TIMEOUT_S) -> Outcome:
    """Blocks. It has an event loop of its own, so that a stalled name look-up takes no thread from the server's."""
    headers = signed_headers(secret, message_id, int(time.time()), body.encode())
    try:
        status = asyncio.run(_status_of(url, headers, body, timeout_s))
    except (httpx.ConnectError, httpx.ConnectTimeout) as error:
        return Outcome(f"Could not connect: {str(error) or 'no answer'}", reached=False)
    except TimeoutError:
        return Outcome(f"No answer in {timeout_s:g} s")
    except (httpx.HTTPError, httpx.InvalidURL, OSError, UnicodeError) as error:
        return Outcome(f"The exchange failed ({type(error).__name__})")
    advice = "; redirects are not followed" if httpx.codes.is_redirect(status) else ""
    return Outcome(f"Answered {status}{advice}", delivered=httpx.codes.is_success(status))


async def _status_of(url: str, signature: dict[str, str], body: str, timeout_s: float) -> int:
    headers = {"content-type": "application/json", "user-agent": "Parboard", **signature}
    client = httpx.AsyncClient(verify=_trust(), timeout=httpx.Timeout(None, connect=CONNECT_S), trust_env=False)
    # One deadline for the whole exchange, against an answer that drips. Its body is never read.
    async with client, asyncio.timeout(timeout_s), client.stream("POST", url, headers=headers, content=body) as answer:
        return answer.status_code


@cache
def _trust() -> ssl.SSLContext:
    """The public authorities, and the machine's own, where a county's dispatch may have its certificate."""
    context = httpx.create_ssl_context(trust_env=False)
    context.load_default_certs()
    return context
