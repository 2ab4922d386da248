/** Study configs: YAML in, checked records out. Every error names its line. Internal. */
package org.topofm.config;
