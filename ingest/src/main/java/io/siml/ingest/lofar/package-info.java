/** What a LOFAR station's own files say: its receiver mode, its CalTable and its antenna field. */
package io.siml.ingest.lofar;
