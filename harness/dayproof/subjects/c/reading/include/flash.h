/* Where a microcontroller keeps a table or a function makes no difference to its value. */
#ifndef DAYPROOF_FLASH_H
#define DAYPROOF_FLASH_H
#ifndef PROGMEM
#define PROGMEM
#endif
#ifndef IRAM_ATTR
#define IRAM_ATTR
#endif
#ifndef ICACHE_FLASH_ATTR
#define ICACHE_FLASH_ATTR
#endif
#ifndef __flash
#define __flash
#endif
#ifndef pgm_read_byte
#define pgm_read_byte(address) (*(const __UINT8_TYPE__ *)(address))
#define pgm_read_word(address) (*(const __UINT16_TYPE__ *)(address))
#define pgm_read_dword(address) (*(const __UINT32_TYPE__ *)(address))
#define pgm_read_float(address) (*(const float *)(address))
#define pgm_read_byte_near(address) pgm_read_byte(address)
#define pgm_read_word_near(address) pgm_read_word(address)
#define pgm_read_dword_near(address) pgm_read_dword(address)
#define pgm_read_float_near(address) pgm_read_float(address)
#define memcpy_P __builtin_memcpy
#endif
#endif
