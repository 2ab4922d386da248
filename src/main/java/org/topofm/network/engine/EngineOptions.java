package org.topofm.network.engine;

import java.util.List;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;

/** What runs the network, and in which precision. */
public record EngineOptions(String engine, String precision) {
  public static final EngineOptions DEFAULT = new EngineOptions("dl4j", "float32");

  public EngineOptions {
    Names.require("--engine", "engine", engine, List.of("dl4j", "onnxruntime"));
    Names.require("--precision", "precision", precision, List.of("float32", "int8"));
    if (precision.equals("int8") && engine.equals("dl4j")) {
      throw new BadInputException(
          "--precision int8", "the dl4j engine runs float32 only", "pass --engine onnxruntime");
    }
  }

  public boolean int8() {
    return precision.equals("int8");
  }
}
