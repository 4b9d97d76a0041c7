"""A real JupyterLab on this computer alone, and a headless Chromium that drives it."""

import json
import os
import secrets
import subprocess
import sys
import time
from contextlib import contextmanager

# In seconds. Every wait ends as soon as its condition holds; this only ends a run that hangs.
PATIENCE = 120

_SERVER_OPTIONS = [
    "--no-browser",
    "--allow-root",
    "--ServerApp.ip=127.0.0.1",
    "--ServerApp.port=0",
    "--ServerApp.terminals_enabled=False",
    "--ServerApp.jpserver_extensions=jupyter_lsp=False",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
    "--LabApp.expose_app_in_browser=True",
]
_BROWSER_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@contextmanager
def server(folder, *, theme="JupyterLab Light"):
    """Serve the notebooks in `folder`, with all of Jupyter's state in there too. Gives (address, token)."""
    state = folder / ".state"
    settings = {
        "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
        "apputils-extension/themes": {"theme": theme},
        "extensionmanager-extension/plugin": {"enabled": False},
        # Otherwise cells out of view are not rendered.
        "notebook-extension/tracker": {"windowingMode": "none"},
    }
    for name, values in settings.items():
        path = state / "JUPYTERLAB_SETTINGS_DIR" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    kernel = state / "JUPYTER_PATH" / "kernels" / "python3" / "kernel.json"
    kernel.parent.mkdir(parents=True)
    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    kernel.write_text(json.dumps({"argv": command, "display_name": "Python 3", "language": "python"}))
    places = "JUPYTER_CONFIG_DIR JUPYTER_DATA_DIR JUPYTER_RUNTIME_DIR JUPYTER_PATH IPYTHONDIR"
    places += " JUPYTERLAB_SETTINGS_DIR JUPYTERLAB_WORKSPACES_DIR"
    token = secrets.token_hex()
    environment = os.environ | {name: str(state / name) for name in places.split()} | {"JUPYTER_TOKEN": token}
    # The kernel must choose its own backend, whatever the other tests use.
    environment.pop("MPLBACKEND", None)
    log = state / "server.log"
    with log.open("w") as stream:
        process = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab", *_SERVER_OPTIONS],
            cwd=folder,
            env=environment,
            stdout=stream,
            stderr=stream,
        )
    try:
        yield _address(process, state / "JUPYTER_RUNTIME_DIR", log), token
    finally:
        # On this signal the server shuts its kernels down too.
        process.terminate()
        try:
            process.wait(PATIENCE)
        finally:
            process.kill()


def _address(process, runtime, log):
    """The server writes its port to a file once it listens."""
    deadline = time.monotonic() + PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        for path in runtime.glob("jpserver-*.json"):
            if (text := path.read_text()).rstrip().endswith("}"):
                return f"http://127.0.0.1:{json.loads(text)['port']}"
        time.sleep(0.05)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")


@contextmanager
def opened(notebook, chromium, *, theme="JupyterLab Light"):
    """The page of a notebook, once all its cells have run."""
    from playwright.sync_api import sync_playwright

    with server(notebook.parent, theme=theme) as (address, token), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=_BROWSER_FLAGS)
        try:
            page = browser.new_page(viewport={"width": 1100, "height": 900})
            page.set_default_timeout(PATIENCE * 1000)
            page.goto(f"{address}/doc/tree/{notebook.name}?token={token}")
            page.wait_for_function(
                """() => {
                    const panel = window.jupyterapp?.shell.currentWidget;
                    const kernel = panel?.sessionContext?.session?.kernel;
                    return panel?.context.isReady && kernel?.connectionStatus === "connected";
                }"""
            )
            page.evaluate(
                """async () => {
                    const app = window.jupyterapp;
                    await app.restored;
                    await app.shell.currentWidget.sessionContext.session.kernel.info;
                    app.shell.collapseLeft();
                    app.commands.execute("notebook:run-all-cells").then(() => { window.allCellsRan = true; });
                }"""
            )
            page.wait_for_function("window.allCellsRan")
            yield page
        finally:
            browser.close()
