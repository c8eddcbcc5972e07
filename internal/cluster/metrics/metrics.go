// Package metrics serves Prometheus metrics and health checks for a coordinator or a worker.
package metrics

import (
	"fmt"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

const (
	namespace     = "ecosweep"
	headerTimeout = 10 * time.Second
)

// Server serves /metrics, /healthz and /readyz. The methods of a nil Server do nothing.
type Server struct {
	registry  *prometheus.Registry
	http      *http.Server
	address   net.Addr
	connected atomic.Pointer[func() bool]
}

// Serve listens on HOST:PORT. It returns nil for an empty address.
func Serve(address string) (*Server, error) {
	if address == "" {
		return nil, nil
	}
	if _, _, err := net.SplitHostPort(address); err != nil {
		return nil, inputerr.Place{File: "--metrics"}.Errorf("%q is not HOST:PORT", address)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("serving metrics: %w", err)
	}
	s := &Server{registry: prometheus.NewRegistry(), address: listener.Addr()}
	s.registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	routes := http.NewServeMux()
	routes.Handle("GET /metrics", promhttp.HandlerFor(s.registry, promhttp.HandlerOpts{}))
	// A restart would not bring a lost broker back, so health does not depend on it.
	routes.Handle("GET /healthz", probe(func() bool { return true }))
	routes.Handle("GET /readyz", probe(s.ready))
	s.http = &http.Server{Handler: routes, ReadHeaderTimeout: headerTimeout}
	go func() { _ = s.http.Serve(listener) }() // it returns on Close
	return s, nil
}

func probe(passes func() bool) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		if !passes() {
			http.Error(w, "not connected to the broker", http.StatusServiceUnavailable)
			return
		}
		_, _ = fmt.Fprintln(w, "ok") // the status is the answer
	}
}

func (s *Server) ready() bool {
	connected := s.connected.Load()
	return connected != nil && (*connected)()
}

// Address is where the server listens.
func (s *Server) Address() string {
	if s == nil {
		return ""
	}
	return s.address.String()
}

// ReadyWhen makes /readyz pass whenever connected returns true.
func (s *Server) ReadyWhen(connected func() bool) {
	if s != nil {
		s.connected.Store(&connected)
	}
}

// Gauge adds a number that goes up and down. Its name gets the prefix ecosweep_.
func (s *Server) Gauge(name, help string, value func() int64) {
	if s != nil {
		options := prometheus.GaugeOpts{Namespace: namespace, Name: name, Help: help}
		s.registry.MustRegister(prometheus.NewGaugeFunc(options, func() float64 { return float64(value()) }))
	}
}

// Counter adds a number that only goes up. Its name gets the prefix ecosweep_.
func (s *Server) Counter(name, help string, value func() int64) {
	if s != nil {
		options := prometheus.CounterOpts{Namespace: namespace, Name: name, Help: help}
		s.registry.MustRegister(prometheus.NewCounterFunc(options, func() float64 { return float64(value()) }))
	}
}

// Close stops serving.
func (s *Server) Close() {
	if s != nil {
		_ = s.http.Close() // nothing depends on how the listener ended
	}
}
