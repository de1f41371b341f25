# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/amic,a29512a.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AMIC A29512A parallel NOR flash

# The format demands an address. The project has none, so this is a placeholder.
maintainers:
  - The memchip project <none@example.org>

description:
  64 KiB of NOR flash in two sectors, on an 8-bit memory bus. The bus controller
  and its timings are described by the parent node.

properties:
  compatible:
    const: amic,a29512a

  reg:
    maxItems: 1
    description: A window of at least 64 KiB, with the chip at its start.

  bank-width:
    $ref: /schemas/types.yaml#/definitions/uint32
    const: 1

  label: true

  read-only:
    type: boolean

  partitions:
    type: object

required:
  - compatible
  - reg

additionalProperties: false

examples:
  - |
    flash@10000000 {
        compatible = "amic,a29512a";
        reg = <0x10000000 0x10000>;
    };
