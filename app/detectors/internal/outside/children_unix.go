//go:build unix

package outside

import (
	"os/exec"
	"syscall"
)

// withItsChildren makes cancelling end all that a program has started, and returns what ends those that outlive it.
func withItsChildren(command *exec.Cmd) (end func()) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	return func() {
		if command.Process != nil {
			_ = command.Cancel() // usually none is left
		}
	}
}
