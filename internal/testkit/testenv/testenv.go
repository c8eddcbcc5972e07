// Package testenv gives tests what they share: the reference data, the built command and a tolerance.
package testenv

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
)

// Root is the checkout's top folder.
func Root() string { return root }

// root is found before any test changes the working folder. Source paths would not do, as -trimpath removes them.
var root = func() string {
	dir, _ := os.Getwd()
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "internal", "testkit")); err == nil {
			break
		}
	}
	return dir
}()

// Shared returns a path under the folder `shared` beside the checkout, which holds reference
// data that may not be committed. It skips the test when that is missing.
func Shared(t testing.TB, relative string) string {
	t.Helper()
	path := filepath.Join(Root(), "..", "shared", relative)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the reference data ../shared/%s is missing", relative)
	}
	return path
}

// Long skips a slow test unless ECOSWEEP_LONG is set.
func Long(t testing.TB) {
	t.Helper()
	if !IsLong() {
		t.Skip("a long test: run it with `make test-long`")
	}
}

// IsLong reports whether slow tests are wanted.
func IsLong() bool { return os.Getenv("ECOSWEEP_LONG") != "" }

var build = sync.OnceValues(func() ([]byte, error) {
	// The go command replaces the file by rename, and leaves it alone when it is up to date.
	command := exec.Command("go", "build", "-o", binaryPath(), "./cmd/ecosweep")
	command.Dir = Root()
	return command.CombinedOutput()
})

func binaryPath() string { return filepath.Join(Root(), "bin", "test", "ecosweep") }

// Binary builds the ecosweep command, once per test process, and returns its path.
func Binary(t testing.TB) string {
	t.Helper()
	if output, err := build(); err != nil {
		t.Fatalf("building ecosweep: %v\n%s", err, output)
	}
	return binaryPath()
}

// Near reports whether got is within a relative tolerance of want, or an absolute one below 1.
func Near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*max(1, math.Abs(want))
}
