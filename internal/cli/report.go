package cli

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/coordinator"
	"github.com/ecosweep/ecosweep/internal/output/export"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report"
)

func (a *app) reportCommand() *cobra.Command {
	var options report.Options
	var partial bool
	command := &cobra.Command{
		Use:   "report DIR",
		Short: "Make a result's report.html again, and print its summary",
		Long: `Every run writes report.html: one file that opens offline. This command makes it again from the
manifest and the tables of the output folder DIR. It needs neither the study nor its inputs.`,
		Example: `  ecosweep report results
  ecosweep report results --figures figures
  ecosweep report results --figures figures --x-axis "factor[co2]" --y-axis "factor[landfill_volume]"`,
		Args: cobra.ExactArgs(1),
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveNoFileComp
			}
			return nil, cobra.ShellCompDirectiveFilterDirs
		},
		RunE: func(command *cobra.Command, args []string) error {
			dir := args[0]
			if partial && coordinator.Unfinished(dir) {
				var err error
				if dir, err = coordinator.KeepPartial(command.Context(), dir, a.kinds); err != nil {
					return err
				}
			}
			m, err := readIntact(dir)
			if err != nil {
				return err
			}
			figures, err := options.Write(dir, m)
			if err == nil && dir != args[0] {
				err = showPartialReport(dir, args[0])
			}
			if err != nil {
				return err
			}
			if err := report.Summary(command.OutOrStdout(), dir, m); err != nil || options.Figures == "" {
				return err
			}
			_, err = fmt.Fprintf(command.OutOrStdout(), "Figures: %s (%d, each as SVG and CSV)\n", options.Figures, figures)
			return err
		},
	}
	flags := command.Flags()
	flags.StringVar(&options.Figures, "figures", "", "also write each figure as SVG, and its data as CSV, to this `FOLDER`")
	flags.StringVar(&options.X, "x-axis", "", "draw the frontier with this `MEASURE` across")
	flags.StringVar(&options.Y, "y-axis", "", "draw the frontier with this `MEASURE` upwards")
	partialFlag(command, &partial)
	_ = command.MarkFlagDirname("figures") // it fails only for a flag that does not exist
	return command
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
