/** Instruments' files, read as observations. */
package io.siml.ingest.recording;
