# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/tinyepd.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: SPI e-paper panels with an SSD16xx or JD79656 controller

maintainers:
  - The tinyepd maintainers <maintainers@tinyepd.example>

allOf:
  - $ref: /schemas/display/panel/panel-common.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

properties:
  compatible:
    oneOf:
      - items:
          - enum:
              - thingwell,tink-epd213a50
              - tinyepd,generic-2in13
          - const: solomon,ssd1675a
      - items:
          - const: thingwell,tink-epd42a09
          - const: solomon,ssd1619a
      - items:
          - enum:
              - holitech,hink-e0213a189
          - const: solomon,ssd1680
      - items:
          - const: wisevast,lcmen2r13efc1
          - const: jadard,jd79656

  reg:
    maxItems: 1

  spi-max-frequency:
    description: The driver lowers this to the controller's limit.

  dc-gpios:
    maxItems: 1
    description: The D/C# pin, active for data.

  reset-gpios:
    maxItems: 1
    description: The RES# pin, which is active low.

  busy-gpios:
    maxItems: 1
    description:
      The BUSY pin, which is active high on an SSD16xx and active low on a
      JD79656. A line without an interrupt is polled.

  rotation:
    description: How far the picture is turned counter-clockwise onto the glass.

  tinyepd,console:
    type: boolean
    description: Lets the kernel console use the panel.

  tinyepd,dither:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [auto, threshold, ordered, diffusion]
    default: auto
    description: How grey becomes black and white.

  tinyepd,gamma:
    $ref: /schemas/types.yaml#/definitions/string
    pattern: '^[0-5](\.[0-9]+)?$'
    default: '2.2'
    description: The exponent that turns pixel values into light, from 0.1 to 5.

  tinyepd,threshold:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    default: 128
    description: The pixel value that counts as mid-grey.

  tinyepd,invert:
    type: boolean
    description: Swaps black and white.

  tinyepd,partial:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [auto, 'off', otp, builtin]
    default: auto
    description: The source of the waveform for partial refreshes.

  tinyepd,clean-after:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 10000
    default: 10
    description: Partial refreshes of one area until a full one is due, or 0 for never.

  tinyepd,clean-interval-sec:
    maximum: 31622400
    default: 86400
    description: The longest time between full refreshes, or 0 for no limit.

  tinyepd,clear-on-shutdown:
    type: boolean
    description: Turns the glass white at power-off and reboot.

required:
  - compatible
  - reg
  - reset-gpios
  - busy-gpios

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "holitech,hink-e0213a189", "solomon,ssd1680";
            reg = <0>;
            spi-max-frequency = <4000000>;
            dc-gpios = <&gpio 25 0>;
            reset-gpios = <&gpio 17 1>;
            busy-gpios = <&gpio 24 0>;
            rotation = <90>;
            tinyepd,dither = "ordered";
        };
    };
...
