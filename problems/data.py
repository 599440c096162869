"""Third-party instance files: found in $MEMETICA_DATA, else in the user's cache, else downloaded."""

import hashlib
import os
import time
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from ..common.cache_folder import cache_folder

_CONNECT_SECONDS = 5
_ATTEMPTS = ((0, 5), (0.5, 10), (1.5, 20))  # seconds to wait first, and to allow between two packets
_unreachable_hosts: set[str] = set()  # these get one attempt, so that a machine offline does not wait long


class DataUnavailableError(OSError):
    """A third-party file is not here and could not be fetched. The message says how to get it."""


@dataclass(frozen=True)
class DataFile:
    """A file that is not ours to ship. `name` is its path inside a data folder."""

    name: str
    sha256: str
    urls: tuple[str, ...]

    def locate(self) -> Path:
        """The path of a copy with the right checksum. $MEMETICA_OFFLINE forbids downloading one."""
        if (folder := os.environ.get("MEMETICA_DATA")) and (provided := Path(folder, self.name)).is_file():
            if not self._is_intact(provided):
                raise DataUnavailableError(
                    f"{provided} does not have the expected checksum. Replace it with {self.urls[0]}"
                )
            return provided
        cached = cache_folder() / "data" / self.name
        if self._is_intact(cached):
            return cached
        try:
            self._download(cached)
        except _DownloadError as error:
            raise DataUnavailableError(
                f"{self.name} is not on this machine and could not be downloaded: {error}. Save {self.urls[0]} as "
                f"{self.name} in a folder, and set MEMETICA_DATA to that folder."
            ) from None
        return cached

    def _is_intact(self, path: Path) -> bool:
        try:
            return hashlib.sha256(path.read_bytes()).hexdigest() == self.sha256
        except OSError:
            return False

    def _download(self, target: Path) -> None:
        if os.environ.get("MEMETICA_OFFLINE"):
            raise _DownloadError("MEMETICA_OFFLINE is set")
        causes = []
        for url in self.urls:
            try:
                cause = self._fetch(url, target)
            except OSError as error:
                raise _DownloadError(
                    f"the cache {target.parent} cannot be written ({error.strerror or error}); MEMETICA_CACHE moves it"
                ) from None
            if cause is None:
                return
            causes.append(f"{urlsplit(url).netloc} {cause}")
        raise _DownloadError("; ".join(causes))

    def _fetch(self, url: str, target: Path) -> str | None:
        """Why it failed, if it did. What may pass is tried again."""
        import pooch
        import requests

        pooch.get_logger().setLevel("WARNING")
        host, cause = urlsplit(url).netloc, ""
        for pause, patience in _ATTEMPTS[: 1 if host in _unreachable_hosts else None]:
            time.sleep(pause)
            _unreachable_hosts.discard(host)
            downloader = pooch.HTTPDownloader(timeout=(_CONNECT_SECONDS, patience))
            try:
                pooch.retrieve(
                    url, f"sha256:{self.sha256}", target.name, target.parent, downloader=downloader
                )
            except requests.HTTPError as error:
                cause = f"answered {error.response.status_code} {error.response.reason}"
                if error.response.status_code < 500 and error.response.status_code not in (408, 429):
                    break
            except requests.exceptions.ChunkedEncodingError:
                cause = "broke off the transfer"
            except requests.RequestException as error:
                cause = _why_no_answer(error)
                _unreachable_hosts.add(host)
            except ValueError:
                return "sent a file with another checksum"
            else:
                target.chmod(0o644)  # pooch's 600 would shut out the other users of a shared cache
                return None
        return cause


class _DownloadError(Exception):
    pass


def _why_no_answer(error: BaseException) -> str:
    while (inner := error.__cause__ or error.__context__) is not None:
        error = inner
    if isinstance(error, TimeoutError):
        return "timed out"
    return f"could not be reached ({getattr(error, 'strerror', None) or error})"
