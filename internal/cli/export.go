package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/coordinator"
	"github.com/ecosweep/ecosweep/internal/output/export"
)

func (a *app) exportCommand() *cobra.Command {
	var formatName, output string
	var partial bool
	command := &cobra.Command{
		Use:   "export DIR TABLE",
		Short: "Write a table of a result as CSV, JSON Lines, Parquet or .xlsx",
		Long: `Writes one table of the output folder DIR, such as results or frontier, with numbers at full
precision. It is CSV on standard output unless the flags say otherwise. The table is first checked
against the manifest. In CSV, text that a spreadsheet would take for a formula gets a leading '.`,
		Example: `  ecosweep export results frontier
  ecosweep export results solutions -o solutions.xlsx
  ecosweep export results variables --format jsonl
  ecosweep export still-running results --partial`,
		Args:              cobra.RangeArgs(1, 2),
		ValidArgsFunction: completeTable,
		RunE: func(command *cobra.Command, args []string) error {
			format, err := export.ChooseFormat(formatName, output)
			if err != nil {
				return err
			}
			if !partial || !coordinator.Unfinished(args[0]) {
				return a.export(command, args, format, output)
			}
			return a.withPartial(command.Context(), args[0], func(tables string) error {
				return a.export(command, append([]string{tables}, args[1:]...), format, output)
			})
		},
	}
	flags := command.Flags()
	flags.StringVar(&formatName, "format", "", "`format`: "+strings.Join(export.FormatNames(), ", ")+" (default: by the ending of -o, else csv)")
	flags.StringVarP(&output, "output", "o", "", "`file` to write instead of standard output")
	partialFlag(command, &partial)
	completeWords(command, "format", export.FormatNames()...)
	return command
}

func (a *app) export(command *cobra.Command, args []string, format *export.Format, output string) error {
	table, err := findTable(args)
	if err != nil {
		return err
	}
	a.warnIfPartial(args[0])
	if output != "" && output != "-" {
		return table.WriteFile(command.Context(), output, format)
	}
	if format.Binary && isTerminal(command.OutOrStdout()) {
		return usagef("%s is not text; name a file with -o, or redirect the output", format.Name)
	}
	return table.Write(command.Context(), command.OutOrStdout(), format)
}

func findTable(args []string) (*export.Table, error) {
	if len(args) == 2 {
		return export.Find(args[0], args[1])
	}
	names, err := export.Tables(args[0])
	if err != nil {
		return nil, err
	}
	return nil, usagef("name a table of %s to export: %s", args[0], strings.Join(names, ", "))
}

func completeTable(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var names []string
	switch len(args) {
	case 0:
		return nil, cobra.ShellCompDirectiveFilterDirs
	case 1:
		names, _ = export.Tables(args[0]) // a folder that is no result has none to offer
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
