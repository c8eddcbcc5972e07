package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/coordinator"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report"
)

func partialFlag(command *cobra.Command, partial *bool) {
	command.Flags().BoolVar(partial, "partial", false, "take what a running or interrupted study has solved so far")
}

// withPartial calls use with a temporary folder of what the run in dir has solved so far.
func (a *app) withPartial(ctx context.Context, dir string, use func(tables string) error) error {
	tables, err := os.MkdirTemp("", "ecosweep-partial-")
	if err != nil {
		return fmt.Errorf("making a folder for the partial tables: %w", err)
	}
	if _, err = coordinator.WritePartial(ctx, dir, tables, a.kinds); err == nil {
		err = use(tables)
	}
	if err != nil {
		err = renamed{err, tables, dir}
	}
	return errors.Join(err, os.RemoveAll(tables))
}

// renamed is an error that names the user's folder in place of a temporary one.
type renamed struct {
	error
	temporary, dir string
}

func (r renamed) Error() string { return strings.ReplaceAll(r.error.Error(), r.temporary, r.dir) }

func (r renamed) Unwrap() error { return r.error }

// warnIfPartial says how much is missing, for which CSV and JSON Lines have no place.
func (a *app) warnIfPartial(dir string) {
	if m, err := manifest.Read(dir); err == nil && m.Partial != nil && len(m.Warnings) > 0 {
		a.log.Warn(m.Warnings[0])
	}
}

// showPartialReport copies a partial report to where the folder's report will be, unless one is there.
func showPartialReport(tables, dir string) error {
	if _, err := manifest.Read(dir); err == nil {
		return nil
	}
	page, err := os.ReadFile(filepath.Join(tables, report.FileName))
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, report.FileName), page, 0o666)
}
