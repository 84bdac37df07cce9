"""Runs CKAN on loopback with the sample records, for `cargo xtask ckan` and for the tests.

The arguments are the port, the URL of a running Solr, and the plugin's jar.
"""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

HERE = Path(__file__).parent
DATA = HERE.parents[1] / "test-data"
open_url = build_opener(ProxyHandler({})).open


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def wait_for(what: str, probe: Callable[[], object]) -> None:
    for _ in range(600):
        with suppress(OSError):
            probe()
            return
        time.sleep(0.2)
    raise TimeoutError(f"{what} did not start")


class Site(ExitStack):
    """PostgreSQL, Redis, a core and CKAN. All of them end when this is closed."""

    def __init__(self, solr: str, jar: Path) -> None:
        super().__init__()
        self.solr, self.jar = solr, jar
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="querybox-ckan")))
        self.folder.chmod(0o755)
        self.log = self.enter_context((self.folder / "log").open("w"))
        self.url = self.token = ""

    def start(self, port: int) -> None:
        self.ckan("generate", "config", str(self.folder / "ckan.ini"))
        self.configure(
            f"sqlalchemy.url={self.start_postgres()}",
            f"ckan.redis.url={self.start_redis()}",
            f"solr_url={self.create_core('ckan')}",
            f"ckan.site_url=http://127.0.0.1:{port}",
            f"ckan.storage_path={self.folder}",
            "ckan.plugins=querybox",
            f"extra_public_paths={self.publish_box()}",
            "ckanext.querybox.assets=/querybox",
        )
        self.ckan("db", "init")
        self.ckan(
            "user", "add", "owner", "email=owner@localhost", f"password={os.urandom(9).hex()}"
        )
        self.ckan("sysadmin", "add", "owner")
        self.token = self.ckan("user", "token", "add", "--quiet", "owner", "demo").split()[-1]
        self.url = self.serve(port)
        self.add_records()

    def publish_box(self) -> Path:
        """A public folder with the box's files, which `cargo xtask web` has built."""
        folder = self.folder / "public/querybox"
        folder.mkdir(parents=True)
        for file in [*(HERE.parents[1] / "web/dist").glob("query*"), HERE / "querybox.toml"]:
            shutil.copy(file, folder)
        return folder.parent

    def spawn(self, *command: str | Path, user: str | None = None, **env: str) -> None:
        process = subprocess.Popen(
            command,
            stdout=self.log,
            stderr=self.log,
            cwd=self.folder,
            user=user,
            env={**os.environ, "no_proxy": "*", **env},
        )
        self.callback(process.wait)
        # A job in the background would ignore SIGINT.
        self.callback(process.terminate)

    def start_postgres(self) -> str:
        programs = max(Path("/usr/lib/postgresql").glob("*/bin"), default=Path())
        data, port = self.folder / "postgres", free_port()
        data.mkdir()
        # PostgreSQL refuses to run as root.
        user = "nobody" if os.geteuid() == 0 else None
        if user:
            shutil.chown(data, user)
        initdb = [str(programs / "initdb"), "-U", "ckan", "-E", "UTF8", "--no-locale", str(data)]
        subprocess.run(initdb, check=True, stdout=self.log, stderr=self.log, cwd=data, user=user)
        options = ["-h", "127.0.0.1", "-p", str(port), "-k", "", "-F"]
        self.spawn(programs / "postgres", "-D", data, *options, user=user)
        wait_for("PostgreSQL", lambda: socket.create_connection(("127.0.0.1", port)).close())
        return f"postgresql://ckan@127.0.0.1:{port}/postgres"

    def start_redis(self) -> str:
        port = free_port()
        self.spawn("redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", "")
        return f"redis://127.0.0.1:{port}/0"

    def create_core(self, name: str, with_plugin: bool = True) -> str:
        home = json.load(open_url(f"{self.solr}/admin/info/system"))["solr_home"]
        conf = Path(home, name, "conf")
        conf.mkdir(parents=True)
        (conf / "schema.xml").write_text((files("ckan") / "config/solr/schema.xml").read_text())
        for empty in ["synonyms.txt", "protwords.txt", "stopwords.txt"]:
            (conf / empty).touch()
        config = (DATA / "ckan/solrconfig.xml").read_text()
        if with_plugin:
            (conf.parent / "lib").mkdir()
            shutil.copy(self.jar, conf.parent / "lib")
            shutil.copy(HERE / "querybox.toml", conf)
        else:
            config = config.partition("<queryParser")[0] + "</config>"
        (conf / "solrconfig.xml").write_text(config)
        open_url(f"{self.solr}/admin/cores?action=CREATE&name={name}")
        return f"{self.solr}/{name}"

    def ckan(self, *arguments: str) -> str:
        config = ["-c", "ckan.ini"] if (self.folder / "ckan.ini").exists() else []
        command = [str(Path(sys.executable).with_name("ckan")), *config, *arguments]
        env = {**os.environ, "no_proxy": "*"}
        ran = subprocess.run(command, capture_output=True, text=True, cwd=self.folder, env=env)
        if ran.returncode != 0:
            raise RuntimeError(f"ckan {arguments[0]} failed:\n{ran.stdout}{ran.stderr}")
        return ran.stdout

    def configure(self, *settings: str) -> None:
        """Edits the file by hand, because `ckan config-tool` would first start the application."""
        path = self.folder / "ckan.ini"
        names = tuple(setting.partition("=")[0] + " =" for setting in settings)
        lines = [line for line in path.read_text().splitlines() if not line.startswith(names)]
        place = lines.index("[app:main]") + 1
        path.write_text("\n".join([*lines[:place], *settings, *lines[place:]]))

    def serve(self, port: int, **env: str) -> str:
        ckan, url = Path(sys.executable).with_name("ckan"), f"http://127.0.0.1:{port}"
        options = ["--host", "127.0.0.1", "--port", str(port), "--disable-reloader", "--threaded"]
        self.spawn(ckan, "-c", "ckan.ini", "run", *options, user=None, **env)
        wait_for("CKAN", lambda: open_url(f"{url}/api/action/status_show"))
        return url

    def action(self, action: str, /, **data: object) -> Any:
        headers = {"Content-Type": "application/json", "Authorization": self.token}
        request = Request(f"{self.url}/api/action/{action}", json.dumps(data).encode(), headers)
        return json.load(open_url(request))["result"]

    def add_records(self) -> None:
        self.action("organization_create", name="library", title="The library")
        for number, line in enumerate((DATA / "books.jsonl").read_text().splitlines()):
            book = json.loads(line)
            self.action(
                "package_create",
                name=f"book-{number}",
                title=book["title"],
                author="; ".join(book.get("author", [])),
                notes=", ".join(book.get("subject", [])),
                tags=[{"name": book.get("language", "und")}],
                resources=[{"url": "", "format": "CSV" if number % 2 else "PDF"}],
                owner_org="library",
            )


def main(port: str, solr: str, jar: str) -> None:
    with suppress(KeyboardInterrupt), Site(solr, Path(jar)) as site:
        site.start(int(port))
        print(f"CKAN is running. Try: {site.url}/dataset/?q=title:dune+NOT+messiah", flush=True)
        signal.pause()


if __name__ == "__main__":
    main(*sys.argv[1:])
