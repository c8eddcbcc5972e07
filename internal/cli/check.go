package cli

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/sweep"
)

// listedNames keeps the description of a large model on one screen.
const listedNames = 30

func (a *app) checkCommand() *cobra.Command {
	var options sweep.Options
	var all bool
	var find string
	command := &cobra.Command{
		Use:   "check STUDY",
		Short: "Validate a study, and show what can be varied and measured",
		Long: `Check reads a study and its model as a run would, and lists every problem that it finds.
For a sound study it prints the model's size, the number of points, the addresses that
can be set or varied, and the names that expressions can use, by family.`,
		Example: `  ecosweep check study.yaml
  ecosweep check study.yaml --set interest=0.06 --all
  ecosweep check study.yaml --find 'Generator_p(*wind'`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			study, err := a.loadStudy(command.Context(), args[0], options)
			if err != nil {
				return err
			}
			if command.Flags().Changed("find") {
				return findNames(command.OutOrStdout(), study.Describe(), find)
			}
			return describeStudy(command.OutOrStdout(), args[0], study.Describe(), all)
		},
	}
	a.studyFlags(command, &options)
	command.Flags().BoolVar(&all, "all", false, "list every variable, row and measure by its full name")
	command.Flags().StringVar(&find, "find", "", "list only the names that hold this `text`, in any case; * matches any text")
	command.MarkFlagsMutuallyExclusive("all", "find")
	return command
}

func describeStudy(to io.Writer, path string, d sweep.Description, all bool) error {
	var text strings.Builder
	fmt.Fprintf(&text, "%s is valid.\n\n", path)
	fmt.Fprintf(&text, "Model\t%s: %d variables (%d integer), %d rows, %d nonzeros\n", d.Model.Kind, d.Model.Variables, d.Model.Integers, d.Model.Rows, d.Model.Nonzeros)
	fmt.Fprintf(&text, "Scenarios\t%d", d.Scenarios)
	if d.Design != "" {
		fmt.Fprintf(&text, " (%s)", d.Design)
	}
	fmt.Fprintf(&text, "\nAnalysis\t%s\n", d.Summary)
	if d.Points == 0 {
		text.WriteString("Points\tas many as the exact search finds\n")
	} else {
		fmt.Fprintf(&text, "Points\t%d\n", d.Points*d.Scenarios)
	}
	var measures []string
	for _, m := range d.Measures {
		measures = append(measures, m.Name+"\t"+m.Unit+"\t"+m.Meaning)
	}
	writeList(&text, "Given by files", describeMoved(d.Moved), true)
	writeList(&text, "Can be set or varied", d.Addresses, true)
	writeList(&text, "Measures", measures, all || len(measures) <= 2*listedNames)
	if all {
		writeList(&text, "Variables", d.Variables, true)
		writeList(&text, "Rows", d.Rows, true)
	} else {
		writeFamilies(&text, d.Variables, d.Rows)
	}
	aligned := tabwriter.NewWriter(to, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(aligned, text.String()); err != nil {
		return err
	}
	return aligned.Flush()
}

func describeMoved(parameters []sweep.Moved) (lines []string) {
	for _, m := range parameters {
		var counts []string
		for i, count := range []int{m.Costs, m.Coefficients, m.RightHandSides, m.Bounds, m.Constants} {
			noun := []string{"cost", "coefficient", "right-hand side", "bound", "constant"}[i]
			if count == 1 {
				counts = append(counts, "1 "+noun)
			} else if count > 1 {
				counts = append(counts, fmt.Sprintf("%d %ss", count, noun))
			}
		}
		lines = append(lines, m.Parameter+"\tmoves "+cmp.Or(strings.Join(counts, ", "), "nothing"))
	}
	return lines
}

func writeList(text *strings.Builder, title string, lines []string, all bool) {
	if len(lines) > 0 {
		fmt.Fprintf(text, "\n%s\n", title)
	}
	for i, line := range lines {
		if i == listedNames && !all {
			fmt.Fprintf(text, "  and %d more (--all lists them)\n", len(lines)-i)
			return
		}
		fmt.Fprintf(text, "  %s\n", line)
	}
}
