package analysis

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"huso/analysis/dsp/resample"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// Block is a stretch of one signal at a working rate, within one run.
type Block struct {
	X     []float64
	Rate  float64
	First int64 // the index of X[0] at Rate, from the recording's first sample
	// Core is the time that this block answers for; the rest of X is margin.
	Core recording.Span
	// Dead lists the stretches that are flat, clipped or missing.
	Dead []recording.Span
	// Absent lists those of them that are missing.
	Absent []recording.Span

	spares *spares // nil for a block that no Reader has cut
}

// spares is memory that serves one block after another.
type spares struct {
	all  [][]float64
	used int
}

// Copy returns the samples, to be filtered in place. Like them, it is valid until the next block is read.
func (b Block) Copy() []float64 {
	s := b.spares
	if s == nil {
		return slices.Clone(b.X)
	}
	if s.used == len(s.all) {
		s.all = append(s.all, nil)
	}
	s.all[s.used] = append(s.all[s.used][:0], b.X...)
	s.used++
	return s.all[s.used-1]
}

// Time returns the instant of a sample, which may be fractional.
func (b Block) Time(i float64) time.Duration {
	return recording.Seconds((float64(b.First) + i) / b.Rate)
}

// Index returns the first sample at or after t, kept within 0 and len(X).
func (b Block) Index(t time.Duration) int {
	return int(max(0, min(int64(len(b.X)), recording.Index(t, b.Rate)-b.First)))
}

// Span returns the time of samples from up to to.
func (b Block) Span(from, to int) recording.Span {
	return recording.Span{Start: b.Time(float64(from)), End: b.Time(float64(to))}
}

// Slice returns the samples in span.
func (b Block) Slice(span recording.Span) []float64 {
	return b.X[b.Index(span.Start):b.Index(span.End)]
}

// Owns reports whether an event belongs to this block and touches nothing dead.
func (b Block) Owns(span recording.Span) bool {
	return b.Core.Contains(span.Start) && !Touches(b.Dead, span)
}

// Reader cuts blocks from signals, reusing its memory: a block is valid until the next Read.
type Reader struct {
	native, working []float64
	converter       *resample.Converter
	spares          *spares
}

// Read returns core and its margins, cut to the run that holds core's middle.
// A rate of 0 keeps the signal's own.
func (r *Reader) Read(s recording.Signal, core recording.Span, margin time.Duration, rate float64) (Block, error) {
	run, _ := s.RunAt(core.Middle())
	span := core.Widen(margin).Intersect(run)
	r.spares = cmp.Or(r.spares, &spares{})
	r.spares.used = 0
	b := Block{Rate: s.Rate, Core: core.Intersect(run), spares: r.spares}
	var err error
	if r.native, b.First, err = s.Samples(r.native, span); err != nil {
		return b, err
	}
	b.X = r.native
	b.Dead = deadStretches(b)
	for _, dead := range b.Dead {
		if math.IsNaN(b.X[min(len(b.X)-1, b.Index(dead.Middle()))]) {
			b.Absent = append(b.Absent, dead)
		}
	}
	series.Bridge(b.X)
	if rate == 0 || math.Abs(rate-s.Rate) < 1e-9 {
		return b, nil
	}
	if r.converter == nil || !r.converter.Converts(s.Rate, rate) {
		r.converter = resample.New(s.Rate, rate)
	}
	first := recording.Index(span.Start, rate)
	r.working = series.Resize(r.working, int(recording.Index(span.End, rate)-first))
	r.converter.Convert(r.working, r.native, float64(first)*s.Rate/rate-float64(b.First))
	b.X, b.Rate, b.First = r.working, rate, first
	return b, nil
}

// Plan says how to walk a signal.
type Plan struct {
	Length, Margin time.Duration
	Rate           float64 // 0 for the signal's own
}

// Cores cuts runs at the multiples of length.
func Cores(runs []recording.Span, length time.Duration) []recording.Span {
	var cores []recording.Span
	for _, run := range runs {
		for start := run.Start.Truncate(length); start < run.End; start += length {
			cores = append(cores, recording.Span{Start: start, End: start + length}.Intersect(run))
		}
	}
	return cores
}

// Blocks calls work on every block of a signal, across cores, and returns the results in order of time.
func Blocks[W, T any](ctx context.Context, s recording.Signal, plan Plan, work func(space *W, b Block) T) ([]T, Quality, error) {
	walks, err := BlocksOfEach(
		ctx,
		[]recording.Signal{s},
		plan,
		[]float64{plan.Rate},
		func(space *W, _ int, b Block) T { return work(space, b) },
	)
	return walks[0].Results, walks[0].Quality, err
}

// Walk is what came of one signal's blocks.
type Walk[T any] struct {
	Results []T
	Quality Quality
}

// BlocksOfEach is Blocks for signals of one recording, each at a rate of its own in place of the plan's.
// It takes all of them at each time, so that the file is read once. Each signal has its own space.
func BlocksOfEach[W, T any](
	ctx context.Context, signals []recording.Signal, plan Plan, rates []float64, work func(space *W, signal int, b Block) T,
) ([]Walk[T], error) {
	type scratch struct {
		reader     Reader
		converters []*resample.Converter
		own        []W
	}
	cores := Cores(signals[0].Runs, plan.Length)
	walks := make([]Walk[T], len(signals))
	qualities := make([][]Quality, len(signals))
	for k := range signals {
		walks[k].Results = make([]T, len(cores))
		qualities[k] = make([]Quality, len(cores))
	}
	pace := JoinConvoy(ctx)
	defer pace.Leave()
	_, err := Map(ctx, len(cores), func(_ context.Context, space *scratch, i int) (done struct{}, _ error) {
		pace.Reach(cores[i].Start)
		if space.own == nil {
			space.converters = make([]*resample.Converter, len(signals))
			space.own = make([]W, len(signals))
		}
		for k, s := range signals {
			space.reader.converter = space.converters[k]
			b, err := space.reader.Read(s, cores[i], plan.Margin, rates[k])
			if err != nil {
				return done, err
			}
			space.converters[k] = space.reader.converter
			if len(b.X) > 0 {
				qualities[k][i] = qualityOf(b)
				walks[k].Results[i] = work(&space.own[k], k, b)
			}
		}
		return done, nil
	})
	for k := range walks {
		walks[k].Quality = mergeQualities(qualities[k])
	}
	return walks, err
}
