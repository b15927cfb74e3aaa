//go:build !cgo

package main

import "huso/app/cli"

// Without cgo there are the commands alone, and no graphics library is needed.
var window cli.Window
