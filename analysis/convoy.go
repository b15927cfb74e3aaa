package analysis

import (
	"context"
	"sync"
	"time"
)

// convoy keeps the detectors that read one recording within minutes of each other, so that the records
// which the fastest has read are still cached for the rest. The slowest never waits, so all of them end.
type convoy struct {
	mu     sync.Mutex
	moved  *sync.Cond
	places map[*Pace]time.Duration
}

type convoyKey struct{}

// InConvoy returns a context whose readers, when several run at once, keep in step. Results do not depend on it.
func InConvoy(ctx context.Context) context.Context {
	c := &convoy{places: map[*Pace]time.Duration{}}
	c.moved = sync.NewCond(&c.mu)
	return context.WithValue(ctx, convoyKey{}, c)
}

// Pace is how far one reader has come through the recording. The reader must call Leave when it is done.
type Pace struct{ convoy *convoy }

// JoinConvoy registers a reader. Outside a convoy it never waits.
func JoinConvoy(ctx context.Context) *Pace {
	c, _ := ctx.Value(convoyKey{}).(*convoy)
	p := &Pace{c}
	p.Reach(0)
	return p
}

// Reach waits until no other reader is far behind an instant.
func (p *Pace) Reach(t time.Duration) {
	c := p.convoy
	if c == nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.places[p] = max(c.places[p], t)
	c.moved.Broadcast()
	for c.hasStraggler(t) {
		c.moved.Wait()
	}
}

func (c *convoy) hasStraggler(t time.Duration) bool {
	const lead = 5 * time.Minute
	for _, place := range c.places {
		if place+lead < t {
			return true
		}
	}
	return false
}

// Leave lets the other readers go on without this one.
func (p *Pace) Leave() {
	if c := p.convoy; c != nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		delete(c.places, p)
		c.moved.Broadcast()
	}
}
