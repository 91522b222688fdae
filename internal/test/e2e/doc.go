// Package e2e tests the built commands as a user runs them, from modules
// outside the checkout. Each scenario is one txtar file in testdata.
package e2e
