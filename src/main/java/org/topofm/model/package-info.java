/** What a study is made of: learners, its design, its statistics and its pipelines. */
package org.topofm.model;
