package cli

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/internal/output/discover"
	"github.com/ecosweep/ecosweep/internal/output/export"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report"
)

type discoveryWriter func(io.Writer, *manifest.Manifest, *discover.Result) error

var discoveryWriters = map[string]discoveryWriter{
	"text": report.DiscoverySummary,
	"html": report.DiscoveryPage,
	"csv": func(to io.Writer, _ *manifest.Manifest, found *discover.Result) error {
		_, err := to.Write(export.CSV(found.Frame()))
		return err
	},
}

func (a *app) discoverCommand() *cobra.Command {
	options, format := discover.Defaults(), ""
	command := &cobra.Command{
		Use:   "discover DIR --where CONDITION",
		Short: "Find the ranges of parameters in which a condition holds",
		Long: `Discover reads the finished output folder DIR, and finds boxes of parameter ranges in which the
condition holds, by the Patient Rule Induction Method (PRIM). A box's coverage is its share of all such
cases, and its density is the share of its rows that are cases.

The condition compares columns with numbers or text, by <, <=, >, >=, = or !=, joined by and or or.`,
		Example: `  ecosweep discover results --where "total_cost > 2e6 or status = infeasible"
  ecosweep discover results --where "status != optimal" --format csv
  ecosweep discover results --where "co2 > 5e4" --format html > boxes.html`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(command *cobra.Command, args []string) error {
			if err := checkDiscovery(options, format); err != nil {
				return err
			}
			if _, err := export.Find(args[0], options.Table); err != nil {
				return err
			}
			m, err := manifest.Read(args[0])
			if err != nil {
				return err
			}
			found, err := discover.Find(command.Context(), args[0], m, options)
			if err != nil {
				return err
			}
			for _, warning := range found.Warnings {
				a.log.Warn(warning)
			}
			if format == "csv" && len(found.Boxes) == 0 {
				a.log.Warn("no box was found", "rows", found.Rows, "cases", found.Cases)
			}
			return discoveryWriters[format](command.OutOrStdout(), m, found)
		},
	}
	flags := command.Flags()
	flags.StringVar(&options.Where, "where", "", "the `condition` that makes a row a case of interest")
	flags.StringVar(&format, "format", "text", "`format`: text, csv or html")
	flags.StringVar(&options.Table, "table", options.Table, "the `table` to read, such as best or solutions")
	flags.StringArrayVar(&options.Parameters, "parameter", nil, "limit only the parameters that match this `pattern` (may be repeated)")
	flags.IntVar(&options.Boxes, "boxes", options.Boxes, "the most boxes to find")
	flags.Float64Var(&options.Density, "density", options.Density, "the `share` of cases that a box should reach; more gives smaller boxes")
	flags.Float64Var(&options.Significance, "significance", options.Significance, "the accepted `chance` of a limit on a parameter that plays no part")
	must(command.MarkFlagRequired("where"))
	completeWords(command, "format", "text", "csv", "html")
	return command
}

func checkDiscovery(o discover.Options, format string) error {
	var faults []error
	require := func(holds bool, flag string, value any, rule string) {
		if !holds {
			faults = append(faults, usagef("--%s is %v; %s", flag, value, rule))
		}
	}
	require(discoveryWriters[format] != nil, "format", format, "use text, csv or html")
	require(o.Boxes > 0, "boxes", o.Boxes, "it must be at least 1")
	require(o.Density >= 0 && o.Density <= 1, "density", o.Density, "it is a share from 0 to 1")
	require(o.Significance > 0 && o.Significance <= 1, "significance", o.Significance, "it is a chance above 0, such as 0.05")
	return errors.Join(faults...)
}
