package video

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sort"
	"strconv"
	"sync"
	"time"

	"huso/internal/i18n"
	"huso/recording"
)

// ErrNoPlayer is returned where mpv is not installed.
var ErrNoPlayer = errors.New(
	i18n.Later("video needs the free player mpv: install it from mpv.io, or as the package mpv, and put it on the PATH or beside Huso"),
)

// Player is one mpv. It is safe for concurrent use.
type Player struct {
	clips []Clip
	stop  func()

	mu         sync.Mutex
	link       io.ReadWriteCloser
	lines      *bufio.Reader
	asked      int
	loaded     int // among the clips, or −1
	length     time.Duration
	wasPlaying bool
}

// Start opens mpv's window on no clip. further are added to its arguments.
func Start(ctx context.Context, clips []Clip, further ...string) (*Player, error) {
	program, err := findPlayer()
	if err != nil {
		return nil, ErrNoPlayer
	}
	folder, err := os.MkdirTemp("", "huso")
	if err != nil {
		return nil, err
	}
	address := filepath.Join(folder, "mpv")
	if runtime.GOOS == "windows" {
		address = `\\.\pipe\` + filepath.Base(folder)
	}
	arguments := []string{
		"--no-config", "--no-terminal", "--idle", "--force-window", "--pause", "--keep-open", "--hr-seek=yes", "--autofit=480",
		"--access-references=no", "--input-ipc-server=" + address,
	}
	command := exec.CommandContext(ctx, program, append(arguments, further...)...)
	if err := command.Start(); err != nil {
		return nil, errors.Join(err, os.RemoveAll(folder))
	}
	p := &Player{clips: clips, loaded: -1, stop: sync.OnceFunc(func() {
		_ = command.Process.Kill() // it may have ended already
		_ = command.Wait()
		_ = os.RemoveAll(folder)
	})}
	if err := patiently(func() (err error) { p.link, err = connect(address); return err }); err != nil {
		p.stop()
		return nil, fmt.Errorf("mpv does not answer: %w", err)
	}
	p.lines = bufio.NewReader(p.link)
	return p, nil
}

// findPlayer also looks beside Huso, since few who use Windows can change their PATH.
func findPlayer() (string, error) {
	if own, err := os.Executable(); err == nil {
		if beside, err := exec.LookPath(filepath.Join(filepath.Dir(own), "mpv")); err == nil {
			return beside, nil
		}
	}
	return exec.LookPath("mpv")
}

func connect(address string) (io.ReadWriteCloser, error) {
	if runtime.GOOS == "windows" {
		return os.OpenFile(address, os.O_RDWR, 0)
	}
	return net.Dial("unix", address)
}

// patiently tries for 5 s.
func patiently(try func() error) (err error) {
	for range 250 {
		if err = try(); err == nil || errors.Is(err, ErrClosed) {
			break
		}
		time.Sleep(20 * time.Millisecond)
	}
	return err
}

// ErrClosed is returned once mpv has ended.
var ErrClosed = errors.New(i18n.Later("the video's window is closed"))

// ask sends a command, and returns the data of its answer.
func (p *Player) ask(command ...string) (string, error) {
	p.asked++
	words, _ := json.Marshal(command) // strings always encode
	if _, err := fmt.Fprintf(p.link, "{\"request_id\":%d,\"command\":%s}\n", p.asked, words); err != nil {
		return "", ErrClosed
	}
	for {
		line, err := p.lines.ReadBytes('\n')
		if err != nil {
			return "", ErrClosed
		}
		var answer struct {
			ID    int `json:"request_id"`
			Error string
			Data  json.RawMessage
		}
		if json.Unmarshal(line, &answer) != nil || answer.ID != p.asked { // an event
			continue
		}
		if answer.Error != "success" {
			return "", errors.New(answer.Error)
		}
		return string(answer.Data), nil
	}
}

func (p *Player) seconds(property string) (time.Duration, error) {
	text, err := p.ask("get_property", property)
	value, _ := strconv.ParseFloat(text, 64)
	return recording.Seconds(value), err
}

func (p *Player) load(i int) error {
	p.loaded = -1
	_, _ = p.ask("stop") // what follows fails too
	err := patiently(func() error {
		if idle, err := p.ask("get_property", "idle-active"); idle != "true" {
			return cmp.Or(err, io.ErrNoProgress)
		}
		return nil
	})
	if err == nil && i >= 0 {
		_, _ = p.ask("loadfile", p.clips[i].Path)
		err = patiently(func() (err error) { p.length, err = p.seconds("duration"); return err })
	}
	if err != nil && i >= 0 && !errors.Is(err, ErrClosed) {
		return fmt.Errorf("mpv cannot play %s", filepath.Base(p.clips[i].Path))
	}
	p.loaded = i
	return err
}

// Show brings the frame of an instant. Where no clip has one it shows nothing, lest another time's pass for it, and reports false.
func (p *Player) Show(at time.Duration) (filmed bool, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	i := sort.Search(len(p.clips), func(i int) bool { return p.clips[i].Start > at }) - 1
	if i != p.loaded {
		err = p.load(i)
	}
	if err != nil || i < 0 {
		return false, err
	}
	if at-p.clips[i].Start > p.length {
		return false, p.load(-1)
	}
	return true, patiently(func() error {
		_, err := p.ask("seek", fmt.Sprintf("%.3f", (at-p.clips[i].Start).Seconds()), "absolute+exact")
		return err
	})
}

// Playing returns the instant on show, and whether it is moving. At a clip's end it goes on to the next.
func (p *Player) Playing() (at time.Duration, playing bool, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	paused, err := p.ask("get_property", "pause")
	if err != nil || p.loaded < 0 {
		return 0, false, err
	}
	if ended, _ := p.ask("get_property", "eof-reached"); ended == "true" && p.wasPlaying && p.loaded+1 < len(p.clips) {
		if err = p.load(p.loaded + 1); err != nil {
			return 0, false, err
		}
		_, err = p.ask("set", "pause", "no")
		paused = "false"
	}
	within, _ := p.seconds("time-pos") // there is none while a clip starts
	p.wasPlaying = paused == "false"
	return p.clips[p.loaded].Start + within, p.wasPlaying, err
}

// Close ends mpv.
func (p *Player) Close() {
	p.stop()
	_ = p.link.Close() // nothing was left to send
}
