package studyfile_test

import (
	"github.com/ecosweep/ecosweep/internal/analysis/kinds"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
)

// The analyses import this package, so its own tests cannot import them.
func init() { studyfile.TestKinds = kinds.Formats() }
