package detectors

import (
	"context"
	"fmt"
	"hash/maphash"
	"slices"

	"huso/annotations"
)

// needed returns the input's marks of another detector's types. Where it has none, that detector is run as the
// request says, or else in the default way. What ran before has no say in it.
func (in Input) needed(ctx context.Context, d *Detector) ([]annotations.Mark, error) {
	if own := annotations.OfTypes(in.Marks, d.Types...); len(own) > 0 {
		return own, nil
	}
	if in.detector != nil && !slices.Contains(in.detector.needs, d) {
		return nil, fmt.Errorf("%s reads the marks of %s, and does not declare it", in.detector.Name, d.Name)
	}
	request := Request{Marks: in.Marks, Grid: in.Grid, Night: in.night, Others: in.others}.forNeeded(d)
	result, _ := d.Run(unreported(ctx), in.night.recording, request)
	return result.Marks, ctx.Err() // a detector that cannot run has nothing to add
}

// forNeeded returns how another detector is run for this request's sake.
func (r Request) forNeeded(d *Detector) Request {
	needed := r.Others[d.Name]
	needed.Marks = r.Marks
	needed.Grid = r.Grid
	needed.Night = r.Night
	needed.Others = r.Others
	return needed
}

// keyOf stands for all that a result depends on, the requests of the detectors that it needs included.
func (d *Detector) keyOf(request Request) string {
	model := request.Model
	if model == nil && request.ModelFile != "" {
		if model, _ = ReadModel(request.ModelFile); model == nil { // the run says what is wrong with it
			model = &Model{Name: request.ModelFile}
		}
	}
	key := fmt.Sprintf(
		"%t %q %q %v %v %x",
		request.Quick,
		request.Method,
		request.Channels,
		request.Settings,
		request.Grid,
		hashOf(request.Marks),
	)
	if model != nil {
		key += fmt.Sprintf(" %q %q %v %x", model.Name, model.Method, model.Settings, maphash.Bytes(seed, model.Parameters))
	}
	key += Additions()
	for _, needed := range d.needs {
		key += " (" + needed.keyOf(request.forNeeded(needed)) + ")"
	}
	return key
}

var seed = maphash.MakeSeed()

func hashOf(marks []annotations.Mark) uint64 {
	var hash maphash.Hash
	hash.SetSeed(seed)
	for _, m := range marks {
		maphash.WriteComparable(&hash, m)
	}
	return hash.Sum64()
}
