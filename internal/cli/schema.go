package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/internal/analysis/kinds"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
)

func (a *app) schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the study file's JSON Schema, for editors",
		Long: `Print the JSON Schema of a study file. With it, an editor completes keys and marks mistakes.

Save it beside your studies. For an editor that uses the YAML language server,
start each study with the line

  # yaml-language-server: $schema=study.schema.json`,
		Example:           "  ecosweep schema > study.schema.json",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := io.WriteString(cmd.OutOrStdout(), studyfile.Schema(kinds.Formats()))
			return err
		},
	}
}
