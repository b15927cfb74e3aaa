package viewer

import (
	"time"

	"huso/recording"
)

// Stretch is a span of one lane.
type Stretch struct {
	recording.Span
	Lane int
}

// ShortestMark is the least that a drag draws.
const ShortestMark = 50 * time.Millisecond
