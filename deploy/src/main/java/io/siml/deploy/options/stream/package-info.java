/** The options of Kafka, of windows and of the job. */
package io.siml.deploy.options.stream;
