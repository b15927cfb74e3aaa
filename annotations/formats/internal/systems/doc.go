// Package systems reads and writes the scorings of particular systems, a file for each.
package systems
