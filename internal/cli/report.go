package cli

import (
	"errors"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/internal/output/export"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report"
)

func (a *app) reportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "report DIR",
		Short: "Make a result's report.html again, and print its summary",
		Long: `Every run writes report.html: one file that opens offline. This command makes it again from the
manifest and the tables of the output folder DIR. It needs neither the study nor its inputs.`,
		Example: `  ecosweep report results`,
		Args:    cobra.ExactArgs(1),
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveNoFileComp
			}
			return nil, cobra.ShellCompDirectiveFilterDirs
		},
		RunE: func(command *cobra.Command, args []string) error {
			m, err := readIntact(args[0])
			if err != nil {
				return err
			}
			if err := report.Write(args[0], m); err != nil {
				return err
			}
			return report.Summary(command.OutOrStdout(), args[0], m)
		},
	}
}

// readIntact returns a folder's manifest, having checked every table against it.
func readIntact(dir string) (*manifest.Manifest, error) {
	m, err := manifest.Read(dir)
	if err != nil {
		return nil, err
	}
	var faults []error
	for _, name := range slices.Sorted(maps.Keys(m.Tables)) {
		_, err := export.Find(dir, name)
		faults = append(faults, err)
	}
	return m, errors.Join(faults...)
}
