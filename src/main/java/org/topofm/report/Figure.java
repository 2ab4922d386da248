package org.topofm.report;

import java.awt.image.BufferedImage;
import java.util.function.Supplier;

/** A figure that is yet to be drawn, and the page's section that shows it. */
record Figure(
    String section, String name, String caption, boolean wide, Supplier<BufferedImage> draw) {}
