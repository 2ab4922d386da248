/** Proves a machine. {@code SelfTest.run} holds a tiny study's numbers to stored ones. */
package org.topofm.study.doctor;
