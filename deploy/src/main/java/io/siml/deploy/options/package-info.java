/** Merges flags with the YAML file. The options themselves are in the packages below, by subject. */
package io.siml.deploy.options;
