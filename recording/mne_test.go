package recording

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"math"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"huso/internal/testkit/needs"
	"huso/internal/testkit/publicdata"
)

// writeWithMNE makes FIF files of each number type, one split and one compressed, and EEGLAB files of both layouts.
const writeWithMNE = `import sys, datetime, mne, numpy as np, scipy.io
folder = sys.argv[1] + '/'
x = np.random.default_rng(1).normal(size=(3, 300000)) * 2e-5
info = mne.create_info(['C3', 'A name of over 15 letters', 'EMG1'], 250., ['eeg', 'eog', 'emg'])
raw = mne.io.RawArray(x, info, first_samp=500)
raw.set_annotations(mne.Annotations([1.5, 30], [0, 20], ['Lights: off', 'Hypopnea']))
small = raw.copy().crop(0, 60)
small.save(folder + 'undated_raw.fif', fmt='double')
raw.set_meas_date(datetime.datetime(2024, 3, 1, 23, 0, tzinfo=datetime.timezone.utc))
raw.save(folder + 'split_raw.fif', split_size='2MB')
small = raw.copy().crop(10, 70)
small.save(folder + 'zipped_raw.fif.gz')
for channel in small.info['chs']: channel['cal'] = 1e-8
for form in 'short', 'int': small.save(folder + form + '_raw.fif', fmt=form)
events = np.rec.fromrecords([('Arousal', 251., 750.), ('N2', 1., 0.)], names='type,latency,duration')
places = np.rec.fromrecords([('C3',), ('Cz',), ('O1',)], names='labels')
eeg = dict(srate=250., nbchan=3., pnts=2000., trials=1., xmin=0., data=x[:, :2000] * 1e6, chanlocs=places, event=events)
scipy.io.savemat(folder + 'nested.set', dict(EEG=eeg), do_compression=True)
eeg['data'].astype('<f4').T.tofile(folder + 'flat.fdt')
scipy.io.savemat(folder + 'flat.set', dict(eeg, data='flat.fdt'))
`

const readWithMNE = `import sys, json, mne
def read(path):
    raw = (mne.io.read_raw_eeglab if path.endswith('.set') else mne.io.read_raw_fif)(path, verbose='error')
    date, notes = raw.info['meas_date'], raw.annotations
    return dict(Labels=raw.ch_names, Rate=raw.info['sfreq'], Samples=int(raw.n_times), Microvolts=(raw.get_data()[:, ::7] * 1e6).tolist(),
        Start=date.timestamp() + raw.first_time if date else 0, Texts=list(notes.description),
        Onsets=(notes.onset - raw.first_time).tolist(), Lengths=notes.duration.tolist())
json.dump({path: read(path) for path in sys.argv[1:]}, sys.stdout)
`

type asMNEReads struct {
	Labels, Texts   []string
	Rate, Start     float64
	Samples         int64
	Microvolts      [][]float64 // every seventh
	Onsets, Lengths []float64
}

func python(t *testing.T, script string, args ...string) []byte {
	t.Helper()
	needs.PythonModule(t, "mne")
	var log bytes.Buffer
	command := exec.Command(needs.Python, append([]string{"-c", script}, args...)...)
	command.Stderr = &log
	out, err := command.Output()
	if err != nil {
		t.Fatal(err, &log)
	}
	return out
}

func agreeWithMNE(t *testing.T, paths ...string) {
	var wanted map[string]asMNEReads
	if err := json.Unmarshal(python(t, readWithMNE, paths...), &wanted); err != nil || len(wanted) != len(paths) {
		t.Fatal(err)
	}
	for path, want := range wanted {
		r, err := Open(path, Options{})
		if err != nil || len(r.Channels) != len(want.Labels) {
			t.Fatal(path, err)
		}
		if want.Start != 0 && math.Abs(float64(r.Start.UnixMilli())/1e3-want.Start) > 0.002 || r.Start.IsZero() != (want.Start == 0) {
			t.Errorf("%s starts at %v", path, r.Start)
		}
		for i, c := range r.Channels {
			x, _, _ := r.Channel(i).Samples(nil, Span{End: r.Duration})
			if c.Label != want.Labels[i] || c.Rate != want.Rate || c.Samples != want.Samples {
				t.Fatalf("%s: %+v", path, c)
			}
			for k, v := range want.Microvolts[i] {
				if !(math.Abs(x[7*k]-v) <= 1e-4) {
					t.Fatalf("%s: sample %d of %s is %g, not %g", path, 7*k, c.Label, x[7*k], v)
				}
			}
		}
		notes, _ := r.Annotations()
		if len(notes) != len(want.Texts) {
			t.Fatalf("%s: %v, not %v", path, notes, want.Texts)
		}
		for i, n := range notes {
			if n.Text != want.Texts[i] || math.Abs(n.Onset.Seconds()-want.Onsets[i])+math.Abs(n.Duration.Seconds()-want.Lengths[i]) > 1e-4 {
				t.Errorf("%s: %v, not %s at %g for %g", path, n, want.Texts[i], want.Onsets[i], want.Lengths[i])
			}
		}
		_ = r.Close()
	}
}

func TestFIFAndEEGLABReadAsInMNE(t *testing.T) {
	folder := t.TempDir()
	python(t, writeWithMNE, folder)
	var paths []string
	for name := range strings.FieldsSeq("undated_raw.fif split_raw.fif zipped_raw.fif.gz short_raw.fif int_raw.fif nested.set flat.set") {
		paths = append(paths, filepath.Join(folder, name))
	}
	agreeWithMNE(t, paths...)
}

func TestFilesFromEEGLABItselfReadAsInMNE(t *testing.T) {
	var paths []string
	for name := range strings.FieldsSeq("2021 chanloc event_duration") {
		paths = append(paths, publicdata.Path(t, "eeglab/test_raw_"+name+".set"))
	}
	agreeWithMNE(t, paths...)
}

func zipped(data []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(data)
	_ = w.Close()
	return packed.Bytes()
}

func TestAGzippedEDFIsTheSameRecordingWithinTheLimit(t *testing.T) {
	edf := ramps(t, 40, []Annotation{{time.Second, 0, "note"}}, "a")
	plain, _ := openBytes(t, "night.edf", edf, Options{})
	packed, err := openBytes(t, "night.edf.gz", zipped(edf), Options{})
	if err != nil {
		t.Fatal(err)
	}
	want, _ := plain.Fingerprint()
	got, _ := packed.Fingerprint()
	if notes, _ := packed.Annotations(); got != want || len(notes) != 1 {
		t.Error(got, want, notes)
	}
	defer func(usual int64) { maxInflatedBytes = usual }(maxInflatedBytes)
	maxInflatedBytes = int64(len(edf)) - 1
	if _, err := openBytes(t, "night.edf.gz", zipped(edf), Options{}); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Error(err)
	}
}

func TestAFormatThatIsNotReadIsNamedWithWhatToDo(t *testing.T) {
	for content, name := range map[string]string{
		"\x89HDF\r\n": "HDF5", "MATLAB 7.3 MAT-file": "version 7", "XDF:\x01": "XDF", "GDF 2.20": "GDF", "PK\x03\x04": "unpack",
		"EEG-1100A V01.00": "Nihon Kohden", string(zipped([]byte("1\n2\n"))): "gzip",
	} {
		if _, err := openBytes(
			t,
			"night",
			[]byte(content),
			Options{},
		); !errors.Is(err, ErrNotRecording) ||
			!strings.Contains(err.Error(), name) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
