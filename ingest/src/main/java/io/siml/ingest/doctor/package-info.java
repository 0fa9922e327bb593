/** Tells from the topics alone why a job gives no results. */
package io.siml.ingest.doctor;
