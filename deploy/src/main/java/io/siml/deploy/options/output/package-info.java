/** The options for where results go: the archive, the history and the page. */
package io.siml.deploy.options.output;
