"""Third-party instance files: found in $MEMETICA_DATA, else in the user's cache, else downloaded."""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import platformdirs

_TIMEOUT_SECONDS = 5
_silent_hosts: set[str] = set()  # offline, one time-out a host is enough


class DataUnavailableError(OSError):
    """A third-party file is not here and could not be fetched. The message says how to get it."""


def cache_folder() -> Path:
    """Where downloads and compiled kernels are kept: $MEMETICA_CACHE, or the user's cache folder."""
    return Path(os.environ.get("MEMETICA_CACHE") or platformdirs.user_cache_dir("memetica"))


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
        if (cached.is_file() and self._is_intact(cached)) or self._download(cached):
            return cached
        raise DataUnavailableError(
            f"{self.name} is not on this machine and could not be downloaded. Save {self.urls[0]} as "
            f"{self.name} in a folder, and set MEMETICA_DATA to that folder."
        )

    def _is_intact(self, path: Path) -> bool:
        return hashlib.sha256(path.read_bytes()).hexdigest() == self.sha256

    def _download(self, target: Path) -> bool:
        if os.environ.get("MEMETICA_OFFLINE"):
            return False
        import pooch

        pooch.get_logger().setLevel("WARNING")
        downloader = pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS)
        for url in self.urls:
            if (host := urlsplit(url).netloc) in _silent_hosts:
                continue
            try:
                pooch.retrieve(
                    url, f"sha256:{self.sha256}", target.name, target.parent, downloader=downloader
                )
            except ValueError:  # another file than the one expected
                continue
            except OSError as error:
                if getattr(error, "response", None) is None:
                    _silent_hosts.add(host)
            else:
                return True
        return False
