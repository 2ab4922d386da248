package org.topofm.result.report;

import java.util.function.Supplier;
import org.topofm.map.figure.Drawing;

/** A figure that is yet to be drawn, and the page's section that shows it. */
record Figure(String section, String name, String caption, boolean wide, Supplier<Drawing> draw) {}
