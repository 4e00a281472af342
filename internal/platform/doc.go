// Package platform holds what Windows does differently with errors, files and child processes.
package platform
