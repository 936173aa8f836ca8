import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest
from scipy.io import savemat
from scipy.optimize import approx_fprime
from scipy.signal import hilbert
from sklearn.neural_network import MLPRegressor

import metarepro as mr
from metarepro.problems.bearing import cwru, energies, network, simulation
from metarepro.study.recordings import obtain
from metarepro.study.settings import load_settings
from metarepro.workflow.plan import plan_study


# CWRU's published multiples of the shaft's speed for this bearing.
@pytest.mark.parametrize(
    ("fault", "multiple"), [("outer_race", 3.5848), ("inner_race", 5.4152), ("ball", 4.7135)]
)
@pytest.mark.parametrize("depth", [0.2, 1.0])
def test_the_envelope_spectrum_peaks_at_the_fault_frequency(fault, multiple, depth):
    envelope = abs(hilbert(simulation.vibration(fault, depth)))
    frequencies, spectrum = np.fft.rfftfreq(len(envelope), 1 / simulation.RATE), abs(np.fft.rfft(envelope))
    above_the_shaft = frequencies > 40
    peak = frequencies[above_the_shaft][spectrum[above_the_shaft].argmax()]
    assert peak == pytest.approx(multiple * 1750 / 60, rel=0.003)


@pytest.mark.parametrize("length", [92_160, 121_265, 200_000])
def test_no_training_window_overlaps_a_test_window(length):
    training, test = energies.windows(np.arange(length))
    assert (training.shape, test.shape) == ((90, 1024), (30, 1024)) and training.max() < test.min()
    assert len(np.unique(training[:, 0])) == 90 and test.max() == length - 1


def test_two_tones_come_apart_with_their_shares_of_the_energy():
    t = np.arange(1024)
    signal = np.sin(2 * np.pi * t / 16) + 2 * np.sin(2 * np.pi * t / 128)
    np.testing.assert_allclose(energies.decompose(signal).sum(axis=0), signal, atol=1e-10)
    np.testing.assert_allclose(energies.energy_shares(signal), [0.2, 0.8, *[0] * 7], atol=0.06)  # end effects


@pytest.fixture(scope="module")
def net():
    rng, centres = np.random.default_rng(0), 3 * np.eye(3, 9)[:, None]
    return network.Network(centres + rng.normal(size=(3, 20, 9)), centres + rng.normal(size=(3, 30, 9)))


def test_the_gradient_matches_finite_differences(net):
    for x in np.random.default_rng(1).normal(size=(3, 120)):
        np.testing.assert_allclose(net.gradient(x), approx_fprime(x, net, 1e-7), atol=1e-6)


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
def test_the_error_equals_that_of_scikit_learns_network(net):
    x = np.random.default_rng(2).normal(size=120)
    theirs = MLPRegressor(hidden_layer_sizes=9, activation="logistic", max_iter=1).fit(
        net._inputs, net._desired
    )
    theirs.coefs_, theirs.intercepts_ = [x[:81].reshape(9, 9), x[90:117].reshape(9, 3)], [-x[81:90], -x[117:]]
    outputs = 1 / (1 + np.exp(-theirs.predict(net._inputs)))
    assert net(x) == pytest.approx(((outputs - net._desired) ** 2).sum(axis=1).mean(), rel=1e-12)


def test_gradient_descent_learns_with_one_call_a_step(net):
    found = mr.minimize(net, None, "gd", {"learning_rate": 1, "start_share": 0.1}, iterations=500)
    assert found.nfev == 500 and net.metrics(found.x)["accuracy"] > 0.85


@pytest.fixture
def recordings(tmp_path, monkeypatch):
    """A folder of stand-ins for the smallest defects' files, whose checksums count as CWRU's."""
    folder = tmp_path / "my recordings"
    folder.mkdir()
    for fault, number in cwru.FILES["small"].items():
        savemat(folder / f"{number}.mat", {f"X{number}_DE_time": simulation.vibration(fault, 1)[:, None]})
        monkeypatch.setitem(
            cwru.SHA256, number, hashlib.sha256((folder / f"{number}.mat").read_bytes()).hexdigest()
        )
    monkeypatch.setattr(cwru, "FIRST_PAUSE", 0)
    return folder


def test_one_setting_switches_to_a_folders_recordings(project, recordings, capsys):
    with pytest.raises(mr.InputError, match="recordings=download"):
        cwru.vibration("ball", "small")
    study = plan_study(project, "aro", load_settings(project, {"recordings": str(recordings)})).study
    assert [entry.name for entry in study.experiments["faults"].problems] == ["faults/cwru_small"]
    obtain([study], project, str(recordings))
    assert np.array_equal(cwru.vibration("ball", "small"), simulation.vibration("ball", 1))
    assert "medium defects are left out" in capsys.readouterr().err

    (recordings / "118.mat").write_bytes(b"cut off")
    with pytest.raises(mr.InputError, match=r"118\.mat in .* wrong checksum"):
        obtain([study], project, str(recordings))
    with pytest.raises(mr.InputError, match="not a folder with the three CWRU files"):
        plan_study(project, "aro", load_settings(project, {"recordings": "nowhere"}))


@pytest.fixture
def server(recordings, monkeypatch):
    """Serves the stand-ins on the loopback interface, after the mishaps in its `script`."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            mishap = self.server.script.pop(0) if self.server.script else None
            content = (recordings / self.path[1:]).read_bytes()
            self.server.requests += 1
            self.send_response(503 if mishap == "busy" else 200)
            self.end_headers()
            self.wfile.write(content[:100] if mishap else content)

        def log_message(self, *arguments):
            pass

    monkeypatch.setenv("no_proxy", "*")
    with HTTPServer(("127.0.0.1", 0), Handler) as served:
        served.script, served.requests, served.site = [], 0, f"http://127.0.0.1:{served.server_port}"
        threading.Thread(target=served.serve_forever, args=[0.01], daemon=True).start()
        yield served
        served.shutdown()


def test_a_download_retries_and_is_made_once(server, recordings, tmp_path):
    server.script += ["busy", "cut off"]
    for _ in range(2):
        cwru.download(tmp_path / "store", [105, 118], server.site)
    assert server.requests == 4
    assert (tmp_path / "store/105.mat").read_bytes() == (recordings / "105.mat").read_bytes()


def test_a_failed_download_names_its_cause_and_keeps_nothing(server, tmp_path):
    server.script += ["cut off"] * 3
    with pytest.raises(mr.InputError, match="checksum differs"):
        cwru.download(tmp_path / "store", [105], server.site)
    server.shutdown()
    server.server_close()
    with pytest.raises(mr.InputError, match=r"refused.*Check your connection"):
        cwru.download(tmp_path / "store", [105], server.site)
    assert not (tmp_path / "store").exists()
