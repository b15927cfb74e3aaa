package batch

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"huso/app/internal/pairing"
	"huso/internal/table"
)

// listed is a recording, with the one listing of its folder that all its neighbours share.
type listed struct {
	name   string // within the input folder
	folder *pairing.Folder
	stem   string // of its results in a BIDS derivative
}

func (o Options) warnf(format string, args ...any) {
	if o.Warn != nil {
		o.Warn(fmt.Sprintf(format, args...))
	}
}

// nights lists the recordings under the input folder, sorted, and warns of all that it passes over.
func (o Options) nights() ([]listed, error) {
	nights, err := o.nightsIn(".")
	if err != nil {
		return nil, err
	}
	if len(nights) == 0 {
		return nil, fmt.Errorf("there is no recording under %s", o.Input)
	}
	slices.SortFunc(nights, func(a, b listed) int { return cmp.Compare(a.name, b.name) })
	return nights, nil
}

func (o Options) nightsIn(within string) (nights []listed, _ error) {
	folder, err := pairing.List(filepath.Join(o.Input, within), o.Signals.Rate > 0)
	if err != nil {
		return nil, err
	}
	for _, name := range folder.Recordings() {
		nights = append(nights, listed{name: filepath.ToSlash(filepath.Join(within, name)), folder: folder})
	}
	if o.Shard == 1 {
		for _, stray := range folder.Strays() {
			o.warnf("%s is not used: %s", stray.Path, stray.Reason)
		}
	}
	outputInfo, _ := os.Stat(o.Output)
	for _, entry := range folder.Folders() {
		path := filepath.Join(o.Input, within, entry.Name())
		if info, _ := os.Stat(path); os.SameFile(info, outputInfo) {
			continue
		}
		if !entry.IsDir() {
			o.warnf("%s is a link to a folder, and is left out: run batch on it by itself", path)
			continue
		}
		below, err := o.nightsIn(filepath.Join(within, entry.Name()))
		if err != nil {
			o.warnf("the folder %s is left out: %v", path, table.WithoutPath(err))
		}
		nights = append(nights, below...)
	}
	return nights, nil
}
