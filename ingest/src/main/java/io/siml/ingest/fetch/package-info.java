/** Gets records from Kafka, and learns where its partitions end and what they have lost. */
package io.siml.ingest.fetch;
