# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/onnn,le25s161.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: onsemi LE25S161 SPI NOR flash

# The format demands an address. The project has none, so this is a placeholder.
maintainers:
  - The memchip project <none@example.org>

description:
  2 MiB of NOR flash for 1.8 V, with dual reads. With a spi-rx-bus-width of 2 it
  is read on two lanes; with a spi-tx-bus-width of 2 as well, the address is
  sent on two.

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

properties:
  compatible:
    oneOf:
      - const: onnn,le25s161
      - items:
          - const: onnn,le25s161
          - const: jedec,spi-nor

  reg:
    maxItems: 1

  spi-max-frequency:
    description:
      What the board can carry. Each command is also held to the chip's own
      limit for it, which is 70 MHz at most.

  spi-cpha: true
  spi-cpol: true

  label: true

  read-only:
    type: boolean

  partitions:
    type: object

  onnn,erase-size:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [4096, 65536]
    description:
      The erase block size to report, in bytes. It is part of the layout of a
      file system, and UBI needs 65536. The default is that of the spi-nor
      driver in the same kernel.

  wp-gpios:
    maxItems: 1
    description:
      The WP pin, which is active low. It is active except during a status
      write. SRWP is set whenever a block is locked, unless the pin turns out not
      to release the chip.

  vcc-supply: true

dependencies:
  spi-cpha: [spi-cpol]
  spi-cpol: [spi-cpha]

required:
  - compatible
  - reg
  - spi-max-frequency

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        flash@0 {
            compatible = "onnn,le25s161";
            reg = <0>;
            spi-max-frequency = <50000000>;
        };
    };
