package recording

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"huso/internal/i18n"
)

// unreadFormat is one that Huso knows and does not read. As an error it is an ErrNotRecording.
type unreadFormat struct {
	name, remedy string
	beginnings   []string
	extensions   []string
}

func (f unreadFormat) Error() string {
	return fmt.Sprintf("it is %v, which Huso does not read: %v", f.name, f.remedy)
}

func (f unreadFormat) Unwrap() error { return ErrNotRecording }

var exportAsEDF = i18n.Later("export it as EDF")

var unreadFormats = []unreadFormat{
	{
		i18n.Later("a MATLAB 7.3 (HDF5) file"),
		i18n.Later("save it from EEGLAB as version 7 or with a .fdt, or export it as EDF"),
		[]string{"MATLAB 7.3"},
		nil,
	},
	{i18n.Later("an HDF5 file"), exportAsEDF, []string{"\x89HDF"}, []string{".h5", ".hdf5", ".nwb"}},
	{i18n.Later("an XDF file"), exportAsEDF, []string{"XDF:"}, []string{".xdf", ".xdfz"}},
	{i18n.Later("a GDF file"), exportAsEDF, []string{"GDF 1", "GDF 2", "GDF 3"}, []string{".gdf"}},
	{i18n.Later("a Nihon Kohden file"), exportAsEDF, []string{"EEG-1100", "EEG-1200", "EEG-2100", "QI-403A", "DAE-2100"}, []string{".eeg"}},
	{i18n.Later("an Embla file"), exportAsEDF, []string{"Embla data"}, []string{".ebm"}},
	{i18n.Later("a Micromed file"), exportAsEDF, []string{"* MICROMED"}, []string{".trc"}},
	{i18n.Later("a Neuroscan file"), exportAsEDF, []string{"Version 3.0\x00"}, []string{".cnt"}},
	{i18n.Later("a MATLAB file"), exportAsEDF, nil, []string{".mat"}},
	{i18n.Later("a zip archive or a workbook"), i18n.Later("unpack it, or save it as CSV"), []string{"PK\x03\x04"}, []string{".zip"}},
	{
		i18n.Later("an archive"), i18n.Later("unpack it first"),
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
