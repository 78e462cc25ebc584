/* Where a microcontroller keeps a table or a function. Only on an AVR does that change how it must
   be read, and there building/flash.py checks each read. */
#ifndef DAYPROOF_FLASH_H
#define DAYPROOF_FLASH_H
#if defined __AVR__ && defined __clang__ && !defined PROGMEM
#define PROGMEM __attribute__((progmem))
#undef __flash
#define __flash __attribute__((address_space(1)))
#define DAYPROOF_FLASH const __flash
#else
#define DAYPROOF_FLASH const
#endif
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
#define pgm_read_byte(address) (*(DAYPROOF_FLASH __UINT8_TYPE__ *)(address))
#define pgm_read_word(address) (*(DAYPROOF_FLASH __UINT16_TYPE__ *)(address))
#define pgm_read_dword(address) (*(DAYPROOF_FLASH __UINT32_TYPE__ *)(address))
#define pgm_read_float(address) (*(DAYPROOF_FLASH float *)(address))
#define pgm_read_byte_near(address) pgm_read_byte(address)
#define pgm_read_word_near(address) pgm_read_word(address)
#define pgm_read_dword_near(address) pgm_read_dword(address)
#define pgm_read_float_near(address) pgm_read_float(address)
#define memcpy_P(to, from, size) __builtin_memcpy(to, (DAYPROOF_FLASH void *)(from), size)
#endif
#endif
