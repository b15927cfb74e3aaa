package recording

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// unreadFormat is one that Huso knows and does not read. As an error it is an ErrNotRecording.
type unreadFormat struct {
	name, remedy string
	beginnings   []string
	extensions   []string
}

func (f unreadFormat) Error() string {
	return fmt.Sprintf("it is %s, which Huso does not read: %s", f.name, f.remedy)
}

func (f unreadFormat) Unwrap() error { return ErrNotRecording }

const exportAsEDF = "export it as EDF"

var unreadFormats = []unreadFormat{
	{"a MATLAB 7.3 (HDF5) file", "save it from EEGLAB as version 7 or with a .fdt, or export it as EDF", []string{"MATLAB 7.3"}, nil},
	{"an HDF5 file", exportAsEDF, []string{"\x89HDF"}, []string{".h5", ".hdf5", ".nwb"}},
	{"an XDF file", exportAsEDF, []string{"XDF:"}, []string{".xdf", ".xdfz"}},
	{"a GDF file", exportAsEDF, []string{"GDF 1", "GDF 2", "GDF 3"}, []string{".gdf"}},
	{"a Nihon Kohden file", exportAsEDF, []string{"EEG-1100", "EEG-1200", "EEG-2100", "QI-403A", "DAE-2100"}, []string{".eeg"}},
	{"an Embla file", exportAsEDF, []string{"Embla data"}, []string{".ebm"}},
	{"a Micromed file", exportAsEDF, []string{"* MICROMED"}, []string{".trc"}},
	{"a Neuroscan file", exportAsEDF, []string{"Version 3.0\x00"}, []string{".cnt"}},
	{"a MATLAB file", exportAsEDF, nil, []string{".mat"}},
	{"a zip archive or a workbook", "unpack it, or save it as CSV", []string{"PK\x03\x04"}, []string{".zip"}},
	{
		"an archive", "unpack it first",
		[]string{"7z\xbc\xaf", "Rar!\x1a", "BZh91AY", "\xfd7zXZ", "\x28\xb5\x2f\xfd"},
		[]string{".7z", ".rar", ".bz2", ".xz", ".zst", ".tar", ".tgz"},
	},
}

// knownButUnread names the format of a file that begins as one of those that are not read.
func knownButUnread(head []byte) error {
	for _, f := range unreadFormats {
		if slices.ContainsFunc(f.beginnings, func(start string) bool { return bytes.HasPrefix(head, []byte(start)) }) {
			return f
		}
	}
	return nil
}

// UnreadByName returns an error that names the format, if a file's name suggests one that is not read.
func UnreadByName(path string) error {
	for _, f := range unreadFormats {
		if slices.Contains(f.extensions, strings.ToLower(filepath.Ext(path))) {
			return f
		}
	}
	return nil
}
