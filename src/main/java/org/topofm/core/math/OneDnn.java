package org.topofm.core.math;

import org.apache.commons.lang3.SystemUtils;
import org.bytedeco.dnnl.global.dnnl;

/**
 * The oneDNN library, which is called directly where its natives are at hand: on Linux on x86-64.
 */
public final class OneDnn {
  /** oneDNN's code for the processor's instructions; 0 if the library does not load. */
  private static final int INSTRUCTIONS = load();

  private OneDnn() {}

  private static int load() {
    try {
      return SystemUtils.IS_OS_LINUX ? dnnl.dnnl_get_effective_cpu_isa() : 0;
    } catch (LinkageError e) {
      return 0;
    }
  }

  public static boolean available() {
    return INSTRUCTIONS != 0;
  }

  /** Whether the processor multiplies bfloat16 itself, by AVX-512 BF16 or by AMX. */
  public static boolean hasBfloat16() {
    return has(dnnl.dnnl_cpu_isa_avx512_core_bf16);
  }

  public static boolean hasAmx() {
    return has(dnnl.dnnl_cpu_isa_avx512_core_amx);
  }

  private static boolean has(int instructions) {
    return available() && (INSTRUCTIONS & instructions) == instructions;
  }
}
