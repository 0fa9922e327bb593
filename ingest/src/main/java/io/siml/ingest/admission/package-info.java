/** Decides which of a partition's records are used: by the rules, by its clock, and by what came before. */
package io.siml.ingest.admission;
