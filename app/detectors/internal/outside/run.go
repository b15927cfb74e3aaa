// Package outside runs a program that reads an EDF file and prints a table of events.
package outside

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"huso/annotations"
	"huso/internal/table"
	"huso/recording"
)

// Job is one run of a program.
type Job struct {
	Command []string
	Folder  string // where it runs
	Signals []recording.Signal
	Types   []annotations.Type // that it may print
	Epochs  []recording.Span   // for stages
}

// maxOutput is the limit, in bytes, on what a program prints on each stream.
const maxOutput = 64 << 20

var errFlood = fmt.Errorf("it printed more than the limit of %d MiB", maxOutput>>20)

// stream keeps what a program prints, or only the end of it, and stops a flood.
type stream struct {
	text    bytes.Buffer
	keep    int // bytes; 0 for all
	printed int
	stop    context.CancelCauseFunc
}

func (s *stream) Write(data []byte) (int, error) {
	s.printed += len(data)
	if s.printed > maxOutput {
		s.stop(errFlood)
		return 0, errFlood
	}
	s.text.Write(data)
	if s.keep > 0 {
		s.text.Next(max(0, s.text.Len()-s.keep))
	}
	return len(data), nil
}

// lastLines returns the end of what was printed, as plain text.
func (s *stream) lastLines() string {
	const mostLines, mostBytes, longestLine = 8, 4096, 200
	end := s.text.Bytes()[max(0, s.text.Len()-mostBytes):]
	lines := strings.FieldsFunc(table.Lenient(end), func(r rune) bool { return r == '\n' || r == '\r' })
	var shown strings.Builder
	for _, line := range lines[max(0, len(lines)-mostLines):] {
		fmt.Fprintf(&shown, "\n  %.*s", longestLine, strings.Map(func(r rune) rune { return max(r, ' ') }, line))
	}
	return shown.String()
}

// Run returns the program's marks, or none if anything is wrong. Cancelling ends the program.
func (j Job) Run(ctx context.Context) ([]annotations.Mark, []string, error) {
	folder, err := os.MkdirTemp("", "huso-")
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	path := filepath.Join(folder, "signals.edf")
	if err := writeEDF(ctx, path, j.Signals); err != nil {
		return nil, nil, err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	out, log := &stream{stop: stop}, &stream{stop: stop, keep: 1 << 16}
	command := exec.CommandContext(ctx, j.Command[0], append(j.Command[1:len(j.Command):len(j.Command)], path)...)
	command.Dir, command.Stdout, command.Stderr = j.Folder, out, log
	command.WaitDelay = time.Second // a child may keep its streams open
	endChildren := withItsChildren(command)
	err = command.Run()
	endChildren()
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	var marks []annotations.Mark
	var warnings []string
	if err == nil || errors.Is(err, exec.ErrWaitDelay) {
		marks, warnings, err = j.read(out.text.Bytes())
	}
	if last := log.lastLines(); err != nil {
		if last == "" {
			last = out.lastLines()
		}
		return nil, nil, fmt.Errorf("%w%s", err, last)
	}
	return marks, warnings, nil
}
