package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
)

func (a *app) brokerCommand() *cobra.Command {
	var config broker.ServerConfig
	command := &cobra.Command{
		Use:   "broker --store DIR",
		Short: "Run a NATS JetStream server, for a cluster that has none",
		Long: `Run a NATS JetStream server until it is sent SIGINT or SIGTERM.

It listens on loopback unless told otherwise, and refuses another address without a token or
client certificates. Its store holds only tasks in flight: losing it loses no result.
If the store's disk fills, the broker says so, and goes on when there is room.`,
		Example: `  ecosweep broker --store broker-data
  ecosweep broker --store broker-data --listen 0.0.0.0:4222 --token-file token.txt`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(command *cobra.Command, _ []string) error {
			server, err := broker.Listen(config, a.log)
			if err != nil {
				return err
			}
			defer server.Stop()
			if _, err := fmt.Fprintln(command.OutOrStdout(), "listening on", server.URL()); err != nil {
				return err
			}
			return server.Serve(command.Context())
		},
	}
	flags := command.Flags()
	flags.StringVar(&config.Listen, "listen", "127.0.0.1:4222", "`HOST:PORT` for coordinators and workers; port 0 picks a free one")
	flags.StringVar(&config.Store, "store", "", "`folder` for the queues")
	securityFlags(command, &config.Security, "each client's certificate")
	flags.BoolVar(&config.AllowUnauthenticated, "allow-unauthenticated", false, "listen beyond loopback with no token or client certificates")
	flags.StringVar(&config.Monitor, "monitor", "", "serve the NATS monitoring pages, which ask for no token, on this `HOST:PORT`")
	flags.StringVar(&config.Name, "server-name", "", "this broker's `name` in a cluster of brokers")
	flags.StringVar(&config.ClusterListen, "cluster-listen", "", "`HOST:PORT` for the other brokers of a cluster")
	flags.StringSliceVar(&config.Routes, "routes", nil, "the other brokers' --cluster-listen `addresses`, joined by commas")
	must(command.MarkFlagRequired("store"))
	must(command.MarkFlagDirname("store"))
	return command
}
