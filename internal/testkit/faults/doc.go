// Package faults holds the tests that run coordinators, workers and brokers as real processes,
// disturb them, and require the same tables as an undisturbed run.
package faults
