/** Records that cannot be used, and where they go. */
package io.siml.ingest.deadletter;
