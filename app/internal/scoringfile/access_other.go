//go:build !unix

package scoringfile

import "os"

// canWrite tells, without writing, whether a scoring file could be changed at path.
// Of one that is not there yet, only an attempt can tell.
func canWrite(path string) bool {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	return err == nil && file.Close() == nil
}
