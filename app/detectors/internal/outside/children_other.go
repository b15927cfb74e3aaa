//go:build !unix

package outside

import "os/exec"

// withItsChildren leaves cancelling to end the program alone.
func withItsChildren(*exec.Cmd) (end func()) { return func() {} }
