/* NAPI(name) is the function napi_name of whichever program loaded the addon. */
#ifndef FOSAM_NODE_API_H
#define FOSAM_NODE_API_H

#define NAPI_VERSION 8
#include <node_api.h>

#ifdef _WIN32
/* A DLL's imports name the file that they come from, and this one's host may be node.exe or FoSAM.exe. */
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#define NAPI(name) ((__typeof__(&napi_##name))(void (*)(void))GetProcAddress(GetModuleHandleW(NULL), "napi_" #name))
#else
#define NAPI(name) napi_##name
#endif

#endif
