package launch

import (
	"fmt"
	"io"

	"github.com/hashicorp/go-hclog"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report"
)

// Summarise writes what a run found. If that fails, it at least says where the tables are.
func Summarise(w io.Writer, dir string, m *manifest.Manifest, log hclog.Logger) {
	if err := withoutPanic(func() error { return report.Summary(w, dir, m) }); err != nil {
		log.Warn("the tables are complete, but cannot be summarised", "folder", dir, "error", err)
	}
}

func writeReport(dir string, m *manifest.Manifest, log hclog.Logger) {
	if err := withoutPanic(func() error { return report.Write(dir, m) }); err != nil {
		log.Warn("the tables are complete, but the report failed; `ecosweep report` tries again", "error", err)
	}
}

// withoutPanic keeps a fault in presenting a result from costing the result.
func withoutPanic(present func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return present()
}
