package detectors

import (
	"context"
	"sync"

	"huso/analysis"
)

// memo computes a value once for each key. A failure, such as a cancellation, is not kept.
type memo[T any] struct {
	mu     sync.Mutex
	values map[string]T
}

func (m *memo[T]) get(ctx context.Context, key string, compute func(context.Context) (T, error)) (T, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if value, known := m.values[key]; known {
		return value, nil
	}
	value, err := compute(unreported(ctx))
	if err == nil {
		if m.values == nil {
			m.values = map[string]T{}
		}
		m.values[key] = value
	}
	return value, err
}

func (m *memo[T]) forget() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.values = nil
}

// latest is a memo that keeps one value, for keys of which a session makes any number.
type latest[T any] struct {
	mu    sync.Mutex
	key   string
	value T
}

func (l *latest[T]) get(ctx context.Context, key string, compute func(context.Context) (T, error)) (T, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if key == l.key {
		return l.value, nil
	}
	value, err := compute(ctx)
	if err == nil {
		l.key, l.value = key, value
	}
	return value, err
}

func (l *latest[T]) forget() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.key, l.value = "", *new(T)
}

// unreported keeps shared work out of the progress of whichever detector happens to do it.
func unreported(ctx context.Context) context.Context {
	return analysis.WithProgress(ctx, func(float64) {})
}
