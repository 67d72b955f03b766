"""A backup as an HTTP response. Another process makes it, so that no board waits meanwhile."""

import threading
from collections.abc import AsyncIterator, Iterator
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path

from asgiref.sync import sync_to_async
from django.core.handlers.asgi import ASGIRequest
from django.http import HttpRequest, StreamingHttpResponse

from accountability.copies.backup.backup_cli import back_up
from accountability.copies.backup.errors import BackupError
from accountability.copies.backup.scratch import scratch_folder
from accountability.live.errors import Unavailable
from accountability.server.offload.worker import Caps, Stopped, Worker
from accountability.storage.home import home_dir

CAPS = Caps(memory_mb=600, time_s=1800)
CHUNK_BYTES = 256 << 10

_one_at_a_time = threading.Lock()


def backup_response(request: HttpRequest) -> StreamingHttpResponse:
    with ExitStack() as cleanup:
        path = _make(cleanup.enter_context(scratch_folder(home_dir())))
        chunks = iter(partial(cleanup.enter_context(path.open("rb")).read, CHUNK_BYTES), b"")
        response = StreamingHttpResponse(
            _awaited(chunks) if isinstance(request, ASGIRequest) else chunks,
            content_type="application/zip",
            headers={
                "Content-Disposition": f'attachment; filename="{path.name}"',
                "Content-Length": path.stat().st_size,
            },
        )
        response._resource_closers.append(cleanup.pop_all().close)  # type: ignore[attr-defined]
    return response


def _make(folder: Path) -> Path:
    if not _one_at_a_time.acquire(blocking=False):
        raise Unavailable("Another backup is being made. Try again when it is done.")
    try:
        with closing(Worker(CAPS)) as worker:
            return worker.call(back_up, str(folder))
    except Stopped as why:
        raise Unavailable(f"The backup {why}. Is there room for it on the server's disk?") from None
    except BackupError as why:
        raise Unavailable(f"The server made no backup: {why}.") from None
    finally:
        _one_at_a_time.release()


async def _awaited(chunks: Iterator[bytes]) -> AsyncIterator[bytes]:
    """Under ASGI, Django would read a plain iterator whole before sending any of it."""
    while chunk := await sync_to_async(lambda: next(chunks, b""))():
        yield chunk
