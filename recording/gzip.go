package recording

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"

	"huso/internal/table"
)

// maxInflatedBytes is a variable so that a test need not fill a disk.
var maxInflatedBytes int64 = 8 << 30

func isGzip(head []byte) bool { return bytes.HasPrefix(head, []byte{0x1f, 0x8b}) }

// content is a file's bytes, in any order.
type content interface {
	io.ReaderAt
	io.Closer
}

// content opens the file, or an inflated copy of it.
func (o opening) content(path string) (content, int64, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, 0, table.WithoutPath(err)
	}
	if !o.zipped {
		return file, o.size, nil
	}
	defer file.Close()
	return inflate(file)
}

// inflatedHead returns the beginning of what a gzip file holds, or as much of that as can be read.
func inflatedHead(path string) []byte {
	const headBytes = 512
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	stream, err := gzip.NewReader(file)
	if err != nil {
		return nil
	}
	head, _ := io.ReadAll(io.LimitReader(stream, headBytes))
	return head
}

// temporary is a file that is gone once it is closed.
type temporary struct {
	*os.File
	unlinked bool
}

func (t temporary) Close() error {
	if err := t.File.Close(); err != nil || t.unlinked {
		return err
	}
	return os.Remove(t.Name())
}

// inflate makes a temporary copy, since a recording is read in any order. Of a file that is cut off it keeps what is there.
func inflate(zipped io.Reader) (content, int64, error) {
	stream, err := gzip.NewReader(zipped)
	if err != nil {
		return nil, 0, fmt.Errorf("its compression is damaged: %w", err)
	}
	file, err := os.CreateTemp("", "huso-*")
	if err != nil {
		return nil, 0, fmt.Errorf("it cannot be inflated into the temporary folder: %w", table.WithoutPath(err))
	}
	copied := temporary{file, os.Remove(file.Name()) == nil} // where the system allows it, not even a crash leaves it behind
	size, err := io.Copy(file, io.LimitReader(stream, maxInflatedBytes+1))
	switch {
	case size > maxInflatedBytes:
		err = fmt.Errorf("it inflates to more than the limit of %d MiB: unpack it first", maxInflatedBytes>>20)
	case err == nil || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, gzip.ErrHeader): // the last is for padding at its end
		return copied, size, nil
	default:
		err = fmt.Errorf("it cannot be inflated: %w", table.WithoutPath(err))
	}
	return nil, 0, errors.Join(err, copied.Close())
}
