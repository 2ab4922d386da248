/** YAML to checked records, with the line in every error: {@code ConfigReader.load(nameOrFile)}. */
package org.topofm.study.config;
